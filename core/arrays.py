"""Names for the array types used throughout."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Mask = NDArray[np.bool_]
Number = float | Floats
"""One value for all piles at hand, or one for each."""
Where = bool | np.bool_ | Mask
"""Likewise, a condition."""

TOLERANCE = 1e-6
"""Slack in metres for comparing levels and depths, which come from subtraction."""
