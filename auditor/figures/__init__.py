"""Each number and equation of a report, once: value, printed precision, unit and place."""
