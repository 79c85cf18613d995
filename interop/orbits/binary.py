"""What is measured of a binary, and how far it lies above a circular orbit."""

from typing import NamedTuple

from orbits import seob


class Binary(NamedTuple):
    """The ADM energy and angular momentum, and each horizon's mass and spin S along it."""

    energy: float
    angular_momentum: float
    mass1: float
    mass2: float
    spin1: float
    spin2: float

    @property
    def mass(self) -> float:
        """The sum M of the horizons' masses."""
        return self.mass1 + self.mass2

    @property
    def j(self) -> float:
        """The angular momentum over M²."""
        return self.angular_momentum / self.mass**2

    @property
    def binding_energy(self) -> float:
        """The energy less M, over M."""
        return self.energy / self.mass - 1

    @property
    def excess(self) -> float:
        """The energy less that of the circular orbit with these holes and this J, over M."""
        spins = (self.spin1 / self.mass1**2, self.spin2 / self.mass2**2)
        orbit = seob.circular(self.mass1, self.mass2, *spins, self.angular_momentum)
        if orbit is None:
            raise ValueError(f"no stable circular orbit matches {self}")
        return (self.energy - orbit.energy) / self.mass
