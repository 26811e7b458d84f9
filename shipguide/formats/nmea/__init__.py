"""NMEA 0183: its sentences, the links that carry them, and logs of them."""
