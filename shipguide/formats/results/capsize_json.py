"""A study of times to capsize as the JSON of `time-to-capsize`."""

from shipguide.assessment.time_to_capsize import CapsizeStudy


def capsize_document(study: CapsizeStudy) -> dict[str, object]:
    times, fit, given = study.runs.times, study.fit, study.consequences
    percentiles = {f"{each.p:g}": each for each in study.percentiles}
    rates = {key: study.fatality_rate(each.ttc_s) for key, each in percentiles.items()}
    rates["mean_of_five"] = study.fatality_rate(study.mean_of_five_s)
    rates["all_runs_low"], rates["all_runs_high"] = study.mean_fatality_rate
    return {
        "runs": len(times),
        "capsizes": study.capsizes,
        "survivors": len(times) - study.capsizes,
        "t_max_s": study.t_max_s,
        "criterion": vars(study.runs.criterion) if study.runs.criterion else None,
        "capsizes_by_time": study.capsizes_by_time,
        "components": [
            {
                "mode": mode.name,
                "weight": mode.weibull.weight,
                "scale_s": mode.weibull.scale,
                "shape": mode.weibull.shape,
                "location_s": mode.weibull.location,
                "median_ttc_s": mode.median_ttc_s,
            }
            for mode in study.modes
        ],
        "r_squared": fit.r_squared if fit else None,
        "adjusted_r_squared": fit.adjusted_r_squared if fit else None,
        "ttc_s": {key: each.ttc_s for key, each in percentiles.items()},
        "ttc_interval_s": {key: [each.low_s, each.high_s] for key, each in percentiles.items()},
        "ttc_basis": {key: each.basis for key, each in percentiles.items()},
        "mean_of_five_s": study.mean_of_five_s,
        "fatality_basis": given.basis,
        "fatality_rate": rates,
        "persons": given.persons,
        "flooding_probability": given.flooding_probability,
        "potential_loss_of_life": {key: given.loss_of_life(rate) for key, rate in rates.items()},
        "run_time_s": times.time.tolist(),
        "run_capsized": times.happened.tolist(),
        "warnings": list(study.warnings),
    }
