"""The bearing capacity methods, a file for each, with every formula beside its printed form.

`method.py` says what a method is, and `shared.py` has the formulas that several have in common.
"""

from geophi_tui.mechanics.bearing.methods import en1997, hansen, is6403, meyerhof, terzaghi, vesic
from geophi_tui.mechanics.bearing.methods.method import Method
from geophi_tui.mechanics.bearing.problem import MethodName

METHODS: dict[MethodName, Method] = {
    "is6403": is6403.METHOD,
    "terzaghi": terzaghi.METHOD,
    "meyerhof": meyerhof.METHOD,
    "hansen": hansen.METHOD,
    "vesic": vesic.METHOD,
    "en1997": en1997.METHOD,
}
