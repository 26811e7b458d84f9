"""How records and counts are laid out. The kernels and their callers share these."""

LANES = 16  # wave heights that are simulated side by side; also the steps in a chunk, over which peaks are noted
RECORD_STEPS = 8192
BATCH = LANES // 2  # records that are made together

# The channels of a record. Each is linear in the sea.
IMMERSION, SLOPE, AMPLITUDE = 0, 1, 2  # the lever's three shapes, over their scales
HEAVE_ACCELERATION = 3  # g
MOMENT = 4  # the wave moment over the roll inertia [rad/s²]
SWAY_ACCELERATION = 5  # g, at G with roll held
YAW_ACCELERATION = 6  # g per metre forward of G, with roll held
WAVE = 7  # elevation at G [m]; last, since roll does not need it
CHANNELS = 8
LATERAL_CHANNELS = [MOMENT, SWAY_ACCELERATION, YAW_ACCELERATION]  # these change sign with the side the waves come from

ROLL, ACCELERATION, RESTORING = 0, 1, 2  # the rows of a trace [rad, g, rad/s²]; peaks have the first two

SYNCHRONOUS, PARAMETRIC, LOSS_OF_STABILITY, NO_CAUSE = 0, 1, 2, 3
CAUSES = ("synchronous", "parametric", "loss of stability", "none")

# Roll periods left out at the start of a run. Shigunov (section 9) leaves out five, but parametric roll takes up to
# forty to grow from upright, and counting that time as exposure understates its rate.
SETTLING_PERIODS = 40
RAMP_PERIODS = 2  # over which the waves rise, so that the start itself is no blow
