"""The colours of the two signs, from the Okabe-Ito palette, which colour-blind readers can tell."""

POSITIVE_COLOUR = "#0072B2"
NEGATIVE_COLOUR = "#D55E00"
