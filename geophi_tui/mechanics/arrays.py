"""The types that let one formula serve a single footing and an array of them."""

from typing import TYPE_CHECKING, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Values: TypeAlias = float | Array
Mask: TypeAlias = np.bool_ | NDArray[np.bool_]
"""Whether something is true of each footing."""

# V is the type of a class's numbers. A bare `Problem` holds floats, and `Problem[Values]` may hold
# arrays. Only the type checker needs that default, which `typing` lacks before Python 3.13.
if TYPE_CHECKING:
    from typing_extensions import TypeVar

    V = TypeVar("V", bound=Values, covariant=True, default=float)
else:
    from typing import TypeVar

    V = TypeVar("V")
