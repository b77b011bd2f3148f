"""The methods behind each result: a row for a report's table, and more for help.

A footing's formulas are not here. They are recorded as it is worked: see `footing/equations.py`.
"""

from geophi_tui.project.records.shear import FILTER_LOAD_KN_M, MEMBRANE_MODULUS_KPA
from geophi_tui.report.blocks import MethodNote

TRIAXIAL = MethodNote(
    "Triaxial envelope",
    "Least squares of t = q/2 on s = σ3 + q/2; sin φ = slope, and c = intercept / cos φ. A "
    "negative c means a refit through the origin, unless the test says otherwise.",
    "Mohr-Coulomb",
    details=(
        "Mohr-Coulomb: τ = c + σ tan φ. Effective σ3' = cell - pore (drained, with no pore "
        "reading: cell - back). Total σ3 = cell - back.",
        "Least squares of t = q/2 on s = σ3 + q/2 gives t = a + b s; sin φ = b and c = a / cos φ. "
        "One specimen gives c = 0. With Fit auto, a negative c means a refit through the origin, "
        "b = sum(s t) / sum(s²). The 95 % intervals are from Student's t.",
        "On a plane at θ from the horizontal, σn = s + t cos 2θ and τ = t sin 2θ, with θ as "
        "measured or else 45 + φ/2. Skempton's Af = (pore - back) / q.",
    ),
)
UNDRAINED = MethodNote(
    "Undrained strength",
    "su is the mean of q/2 over the specimens.",
    details=(
        "su is the mean of q/2, with φ = 0. The apparent total envelope, by least squares of t = "
        "q/2 on s = σ3 + q/2, should be nearly flat.",
        "An unconfined test with a plane angle θ also gives φ = 2θ - 90 and c = qu / (2 tan θ).",
    ),
)
SHEAR_BOX = MethodNote(
    "Shear box envelope",
    "Least squares of shear on normal stress, for peak and residual.",
    "Mohr-Coulomb",
    details=(
        "Mohr-Coulomb: τ = c + σ tan φ, by least squares of shear on normal stress, for peak and "
        "residual. One specimen gives c = 0. With Fit auto, a negative c means a refit through "
        "the origin. The 95 % intervals are from Student's t.",
    ),
)
READINGS = MethodNote(
    "Triaxial readings",
    "q = P (1 - ε) / (A0 (1 - εv)), less 4 E t ε / D for a membrane and K P / A0 for filter "
    "strips, where those are given.",
    "ASTM forms",
    details=(
        "Each reading has its zero taken off, then is multiplied by its dial or ring constant. "
        "Axial strain ε = shortening / height. Area A = A0 (1 - εv) / (1 - ε), and q = load / A.",
        f"Membrane: subtract 4 E t ε / D (E {MEMBRANE_MODULUS_KPA:g} kPa unless given). "
        "Filter strips: subtract K P / A0 above 2 % strain, in proportion below "
        f"(K {FILTER_LOAD_KN_M:g} kN/m unless given). A deviator stress "
        "in the readings is used as it is. With q and p' only, σ3' = p' - q/3.",
        "Failure is sought within the strain limit, 15 % unless given. E50 is half of q at "
        "failure over the strain where that is first reached. Dilation: sin ψ = -r / (2 - r), r = "
        "dεv/dε within 0.5 % strain of failure.",
    ),
)
BOX_READINGS = MethodNote(
    "Shear box readings",
    "τ = force / area, on the contact area if that is asked for.",
    details=(
        "Each reading has its zero taken off, then is multiplied by its dial or ring constant. τ "
        "= force / area. The optional contact area, b (b - d) or (D²/2)(a - (d/D) sin a) with a = "
        "acos(d/D), corrects both stresses. The residual is the last reading, where the stress "
        "has fallen 5 % from its peak and is level over the last fifth of the travel.",
    ),
)
SHEET = MethodNote(
    "Laboratory sheet",
    "q = P (1 - ε) / A0, or τ = P / A, on the size after consolidation. ρd = ρ / (1 + w), and e = "
    "Gs / ρd - 1.",
    details=(
        "From a typed load, q = P (1 - ε) / A0; in a shear box, τ = P / A. w = (wet - dry) / (dry "
        "- tin); ρ = mass / volume; ρd = ρ / (1 + w); e = Gs / ρd - 1; S = w Gs / e. After "
        "consolidation the height is H - ΔH and the area (V - ΔV) / (H - ΔH).",
    ),
)
PLANES = MethodNote(
    "Failure planes",
    "φ = 2θ - 90, compared with φ + 3 log U. It is never passed to a footing.",
    "Grammatikopoulos and Anagnostopoulos",
    details=(
        "From the failure plane, φ = 2θ - 90, with θ from the horizontal. The difference is that "
        "less φ from Mohr circles (the reported φ where a test has no specimens). The plane gives "
        "the higher, less safe value, and is never passed to a footing.",
        "Grammatikopoulos and Anagnostopoulos relate the two by φ + 3 log U, U being Hazen's "
        "uniformity coefficient. They do not state the logarithm's base, so both are scored; the "
        "best k is the least-squares multiplier in place of 3.",
        "Predicted planes: Coulomb 45 + φ/2; Roscoe 45 + ψ/2; Arthur 45 + (φ + ψ)/4. The last two "
        "are plane-strain results, only indicative in a triaxial test.",
    ),
)
SOILS = MethodNote(
    "Pooled strength",
    "A soil's specimens are fitted as one test. A characteristic value is the lower 95 % bound, "
    "from Student's t.",
    "After EN 1997-1",
    details=(
        "The specimens of the soil's tests are pooled, triaxial and shear box apart, and fitted "
        "as one test. The characteristic envelope is the chord, across the tested range, of the "
        "lower bound fit - t(0.95, n-2) s √(1/n + (x - mean)² / Sxx); the 5 % fractile adds 1 "
        "under the root. Where its c is negative it is the lower bound of the fit through the "
        "origin.",
        "Each sample gives one su, the mean of its tests, and n counts samples. Remoulded and "
        "compacted tests pool with undisturbed ones only on request. Typed design values overrule "
        "pooled ones.",
        "Characteristic su = mean - t(0.95, n-1) s / √n; for the fractile, s √(1 + 1/n).",
        "PI = LL - PL; LI = (w - PL) / PI; activity = PI / clay; A-line 0.73 (LL - 20); porosity "
        "e / (1 + e); saturation w Gs / e; dry unit weight γ / (1 + w).",
    ),
)
CORRELATION = MethodNote(
    "Correlation",
    "Least squares on the fit samples, scored on the others by r = √(1 - [SSE / (n - m - 1)] / "
    "[SST / (n - 1)]).",
    "Kumar (2015)",
    details=(
        "After Kumar (2015): y, such as SBC, is fitted on x, such as φ, by least squares over the "
        "fit samples and scored on the verify samples by r = √(1 - [SSE / (n - m - 1)] / [SST / "
        "(n - 1)]), m being the degree. This is not Pearson's r; it has no value where the root "
        "is negative.",
        "A sample is influential where Cook's distance is above 1. The leave-one-out (LOO) error "
        "is the RMS error of predicting each fit sample from the others. The 95 % prediction band "
        "is fit ± t(0.975, n - m - 1) s √(1 + h), h being the leverage.",
    ),
)
GROUND = MethodNote(
    "Design values",
    "The first that exists of typed, tested, correlated from SPTs, and estimated from the log's "
    "words. Estimates are lower bounds from British ground.",
    "BS 5930's bands",
    details=(
        "Each value of a layer is the first that exists of typed, tested (its soil's), correlated "
        "(its SPTs) and estimated (the weakest word before its main soil). Otherwise it is "
        "unknown, and the layer is left out of the check that needs it. The estimates are lower "
        "bounds from British ground. Sand and gravel have c' = 0 unless it is typed.",
    ),
)
SPT = MethodNote(
    "Values from SPTs",
    "su = 3 N60 kPa, at most 150. φ' = 27.1 + 0.3 N1 - 0.00054 N1², with N1 = N60 √(100 kPa / "
    "σ'v).",
    "Own rule; Wolff (1989)",
    details=(
        "An SPT stands 0.3 m below its logged depth. N60 = N × energy / 60, taking 60 % where no "
        "credible energy is given. In fine or silty sand below water, N above 15 becomes 15 + (N "
        "- 15)/2. In a mean, refusals count only where they are most of the values, and no N "
        "counts for more than twice the median.",
        "In clay and silt, su = 3 N60 kPa, at most 150. In sand and gravel, φ' = 27.1 + 0.3 N1 - "
        "0.00054 N1², with N1 = CN N60 up to 60 (Peck, Hanson and Thornburn, as fitted by Wolff). "
        "CN = √(100 / σ'v), at most 2, with 22 kN/m³ for a layer whose weight is not typed.",
    ),
)
DOUBTS = MethodNote(
    "Things to settle",
    "Each doubt is tried with a credible low value, and is listed if a check would then exceed 110 "
    "%.",
    "geophi's own rule",
    details=(
        "The footing is checked again with the low values of each soil that is in doubt: half its "
        "su, N or E, twice its mv, and its φ' less 4°, or what its log suggests. With no design "
        "level, water is tried at the surface; below a short hole, soft clay. A doubt that takes "
        "a check past 110 % is a thing to settle, and any other is a note.",
    ),
)
CHECKS = MethodNote(
    "Load cases",
    "Each variable action is present or absent, and each check takes its worst case. No passive "
    "resistance is counted.",
)
DESIGN = MethodNote(
    "Partial factors",
    "On actions, strengths and resistances, in bearing and sliding. The other checks are "
    "unfactored.",
    "EN 1997-1, Annex A",
)
LAYERS = MethodNote(
    "Bearing on layers",
    "The least of the founding soil and, for each lower layer, punching and a spread of 2 to 1. "
    "Taking the least over many layers is geophi's own rule.",
    "Meyerhof and Hanna (1978)",
)
SETTLEMENT = MethodNote(
    "Settlement",
    "At the centre of the effective base. Each layer settles by its E, and by its Cc or mv, to 5 "
    "B and on through softer layers.",
    "Steinbrenner (1934); Boussinesq",
)
BURLAND = MethodNote(
    "Settlement of sand",
    "From the mean N60 within the depth of influence. Other sand is elastic, with E = N60 MPa.",
    "Burland and Burbidge (1985)",
)
IS8009 = MethodNote(
    "Settlement by IS 8009",
    "Sand within 1.5 B follows a consultant's fit of figure 9, on N corrected by IS 2131. The "
    "whole is multiplied by Fox's factor, and by 0.8 if rigid.",
    "IS 8009 Part 1, at second hand; Fox (1948)",
)
