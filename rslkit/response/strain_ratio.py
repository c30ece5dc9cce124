"""The ratio of effective to peak shear strain."""

from rslkit.errors import InputError


def strain_ratio_from_magnitude(magnitude: float) -> float:
    """γeff/γmax = (M - 1)/10."""
    if not 1 < magnitude <= 10:
        raise InputError("per ricavare il rapporto di deformazione serve una magnitudo maggiore di 1 e fino a 10.")
    return (magnitude - 1) / 10
