"""Each result's rows in the CSV file, made from its JSON data. Spare keys are ignored."""

from geophi_tui.report.accounts.json_data import Data

COEFFICIENTS = ("constant", "x_coefficient", "x2_coefficient")
_SBC_COEFFICIENTS = ("constant_kpa", "phi_coefficient_kpa", "phi2_coefficient_kpa")


def _prefixed(prefix: str, data: Data | None) -> Data:
    return {f"{prefix}_{key}": value for key, value in (data or {}).items()}


def of_test(test: Data) -> list[Data]:
    row = test | (test["effective"] or {}) | (test["plane"] or {})
    for name in ("total", "residual", "reported"):
        row |= _prefixed(name, test[name])
    return [row]


def of_soil(soil: Data) -> list[Data]:
    rows = [
        soil | {"type": name} | pool["mean"] | _prefixed("characteristic", pool["characteristic"])
        for name in ("triaxial", "shear_box")
        if (pool := soil[name])
    ]
    if su := soil["su"]:
        values = {"su_kpa": su["mean_kpa"], "characteristic_su_kpa": su["characteristic_kpa"]}
        rows.append(soil | {"type": "undrained", "n": su["n"]} | values)
    return rows or [soil]


def of_footing(footing: Data) -> list[Data]:
    row = footing | {f"{name}_utilisation": value for name, value in footing["checks"].items()}
    if footing["verdict"] == "passes":
        if footing["unchecked"]:
            row["verdict"] = "passes, with checks left out"
        elif any(note["level"] == "warning" for note in footing["warnings"]):
            row["verdict"] = "passes, with warnings"
    row |= {name: "; ".join(footing[name]) for name in ("unchecked", "assumptions")}
    row["type"] = f"{footing['method']} {footing['shape']}"
    row["on_estimates"] = "yes" if footing["on_estimates"] else "no"
    row["load_unit"] = "kN/m" if footing["shape"] == "strip" else "kN"
    row["settlement_mm"] = (footing["settlement"] or {}).get("total_mm")
    return [row | (footing["strength"] or {})]


def of_correlation(correlation: Data) -> list[Data]:
    rows = []
    for fit in correlation["fits"]:
        row = correlation | fit | {"type": "linear" if fit["degree"] == 1 else "quadratic"}
        row.update(zip(COEFFICIENTS, reversed(fit["coefficients"]), strict=False))
        if fit["phi_range_deg"]:
            row.update(zip(_SBC_COEFFICIENTS, reversed(fit["coefficients"]), strict=False))
        rows.append(row)
    for equation in correlation["equations"]:
        rows.append(correlation | equation | {"id": correlation["id"], "type": equation["id"]})
    return rows or [correlation]
