"""Array types shared by the calculations that take scalars and arrays alike."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]

# A float or an array of floats. numpy's stubs cannot follow arithmetic on that union.
Values: TypeAlias = Any
