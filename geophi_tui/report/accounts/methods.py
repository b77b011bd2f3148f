"""The formulas behind each result, in the words that help and the reports use."""

TRIAXIAL = [
    "Mohr-Coulomb: τ = c + σ tan φ. Effective σ3' = cell - pore (drained, with no pore reading: "
    "cell - back). Total σ3 = cell - back.",
    "Least squares of t = q/2 on s = σ3 + q/2 gives t = a + b s; sin φ = b and c = a / cos φ. One "
    "specimen gives c = 0. With Fit auto, a negative c means a refit through the origin, "
    "b = sum(s t) / sum(s²). The 95 % intervals are from Student's t.",
    "On a plane at θ from the horizontal, σn = s + t cos 2θ and τ = t sin 2θ, with θ as measured "
    "or else 45 + φ/2. Skempton's Af = (pore - back) / q.",
]
UNDRAINED = [
    "su is the mean of q/2, with φ = 0. The apparent total envelope, by least squares of t = q/2 "
    "on s = σ3 + q/2, should be nearly flat.",
    "An unconfined test with a plane angle θ also gives φ = 2θ - 90 and c = qu / (2 tan θ).",
]
SHEAR_BOX = [
    "Mohr-Coulomb: τ = c + σ tan φ, by least squares of shear on normal stress, for peak and "
    "residual. One specimen gives c = 0. With Fit auto, a negative c means a refit through the "
    "origin. The 95 % intervals are from Student's t.",
]
READINGS = [
    "Each reading has its zero taken off, then is multiplied by its dial or ring constant. "
    "Axial strain ε = shortening / height. Area A = A0 (1 - εv) / (1 - ε), and q = load / A.",
    "Membrane: subtract 4 E t ε / D (E 1400 kPa unless given). Filter strips: subtract K P / A0 "
    "above 2 % strain, in proportion below (K 0.19 kN/m unless given). A deviator stress in the "
    "readings is used as it is. With q and p' only, σ3' = p' - q/3.",
    "Failure is sought within the strain limit, 15 % unless given. E50 is half of q at failure "
    "over the strain where that is first reached. Dilation: sin ψ = -r / (2 - r), r = dεv/dε "
    "within 0.5 % strain of failure.",
]
BOX_READINGS = [
    "Each reading has its zero taken off, then is multiplied by its dial or ring constant. "
    "τ = force / area. The optional contact area, b (b - d) or (D²/2)(a - (d/D) sin a) with "
    "a = acos(d/D), corrects both stresses. The residual is the last reading, where "
    "the stress has fallen 5 % from its peak and is level over the last fifth of the travel.",
]
PLANES = [
    "From the failure plane, φ = 2θ - 90, with θ from the horizontal. The difference is that less "
    "φ from Mohr circles (the reported φ where a test has no specimens). The plane gives the "
    "higher, less safe value, and is never passed to a footing.",
    "Grammatikopoulos and Anagnostopoulos relate the two by φ + 3 log U, U being Hazen's "
    "uniformity coefficient. They do not state the logarithm's base, so both are scored; the best "
    "k is the least-squares multiplier in place of 3.",
    "Predicted planes: Coulomb 45 + φ/2; Roscoe 45 + ψ/2; Arthur 45 + (φ + ψ)/4. The last two are "
    "plane-strain results, only indicative in a triaxial test.",
]
SOILS = [
    "The specimens of the soil's tests are pooled, triaxial and shear box apart, and fitted as one "
    "test. The characteristic envelope is the chord, across the tested range, of the lower bound "
    "fit - t(0.95, n-2) s √(1/n + (x - mean)² / Sxx); the 5 % fractile adds 1 under the root. "
    "Where its c is negative it is the lower bound of the fit through the origin.",
    "Each sample gives one su, the mean of its tests, and n counts samples. Remoulded and "
    "compacted tests pool with undisturbed ones only on request. Typed design values overrule "
    "pooled ones.",
    "Characteristic su = mean - t(0.95, n-1) s / √n; for the fractile, s √(1 + 1/n).",
    "PI = LL - PL; LI = (w - PL) / PI; activity = PI / clay; A-line 0.73 (LL - 20); "
    "porosity e / (1 + e); saturation w Gs / e; dry unit weight γ / (1 + w).",
]
CORRELATION = [
    "After Kumar (2015): y, such as SBC, is fitted on x, such as φ, by least squares"
    " over the fit samples and scored on "
    "the verify samples by r = √(1 - [SSE / (n - m - 1)] / [SST / (n - 1)]), m being the degree. "
    "This is not Pearson's r; it has no value where the root is negative.",
    "A sample is influential where Cook's distance is above 1. The leave-one-out (LOO) error is "
    "the RMS error of predicting each fit sample from the others. The 95 % prediction band is "
    "fit ± t(0.975, n - m - 1) s √(1 + h), h being the leverage.",
]

_EQUATION = "Ultimate gross = c Nc sc dc ic + q Nq sq dq iq + 0.5 γ B' Nγ sγ dγ iγ."
_N = "Nq = exp(π tan φ) Kp; Nc = (Nq - 1) cot φ; Kp = tan²(45 + φ/2)."
_ANGLE = "With a = atan(H/V): ic = iq = (1 - a/90)²; iγ = (1 - a/φ)², 0 once a ≥ φ."
_DEPTH = "dc = 1 + 0.4k; dq = 1 + 2 tan φ (1 - sin φ)² k; k = D/B up to 1, atan(D/B) beyond."
_X = "X = H / (V + A' c cot φ); ic = iq - (1 - iq)/(Nq - 1)."
_POWER = (
    "iq = (1 - X)^m; iγ = (1 - X)^(m+1); m is (2 + r)/(1 + r) for H along B', (1 + 2r)/(1 + r) "
    "along L', and weighted by the squares of its parts between."
)
_WATER = (
    "The γ term takes the buoyant weight with water at or above the base, the bulk weight with "
    "water B or more below it, and is linear between."
)
BEARING = {
    "is6403": [
        "Ultimate net = c Nc sc dc ic + q (Nq - 1) sq dq iq + 0.5 γ B' Nγ sγ dγ iγ W'. "
        f"{_N} Nγ = 2 (Nq + 1) tan φ.",
        "sc, sq, sγ: square 1.3, 1.2, 0.8; circle 1.3, 1.2, 0.6; otherwise 1 + 0.2r, 1 + 0.2r, "
        "1 - 0.4r. dc = 1 + 0.2 √Kp D/B; dq = dγ = 1 + 0.1 √Kp D/B, or 1 below 10°. "
        f"{_ANGLE} W' runs from 0.5 with water at the base to 1 at B below it.",
        "Local shear takes 2c/3 and N factors at atan(0.67 tan φ). Auto interpolates on void ratio "
        "(general at 0.55, local at 0.75) or else on φ (local at 28°, general at 36°). With "
        "su, or φ = 0, it is general shear.",
    ],
    "terzaghi": [
        f"{_EQUATION} Nq = exp((3π/2 - φ) tan φ) / (2 cos²(45 + φ/2)); Nc = (Nq - 1) cot φ; Nγ "
        "from Kumbhojkar's table. sc = 1 + 0.3r; sγ = 1 - 0.2r (circle 0.6). No depth or "
        "inclination factors. Local shear takes 2c/3 and atan(2/3 tan φ).",
        _WATER,
    ],
    "meyerhof": [
        f"{_EQUATION} {_N} Nγ = (Nq - 1) tan 1.4φ.",
        "sc = 1 + 0.2 Kp r; sq = sγ = 1 + 0.1 Kp r; dc = 1 + 0.2 √Kp D/B; dq = dγ = 1 + 0.1 √Kp "
        f"D/B; below 10° the q and γ factors run linearly to 1. {_ANGLE}",
        _WATER,
    ],
    "hansen": [
        f"{_EQUATION} {_N} Nγ = 1.5 (Nq - 1) tan φ.",
        f"sc = 1 + ic r Nq/Nc; sq = 1 + iq r sin φ; sγ = 1 - 0.4 iγ r. {_DEPTH} {_X} "
        "iq = (1 - 0.5X)^5; iγ = (1 - 0.7X)^5. Undrained, the factors add: "
        "(π + 2) su (sc + dc + ic - 2) + q, with "
        "sc = 1 + 0.2r (2 ic - 1) and ic = 0.5 + 0.5 √(1 - H/(A' su)).",
        _WATER,
    ],
    "vesic": [
        f"{_EQUATION} {_N} Nγ = 2 (Nq + 1) tan φ.",
        f"sc = 1 + r Nq/Nc; sq = 1 + r tan φ; sγ = 1 - 0.4r. {_DEPTH} {_X} {_POWER} "
        "Undrained, ic = 1 - m H / (A' su Nc).",
        _WATER,
    ],
    "en1997": [
        f"{_EQUATION} {_N} Nγ = 2 (Nq - 1) tan φ.",
        f"sq = 1 + r sin φ; sγ = 1 - 0.3r; sc = (sq Nq - 1)/(Nq - 1). No depth factors. {_X} "
        f"{_POWER} Undrained, sc = 1 + 0.2r and ic = 0.5 + 0.5 √(1 - H/(A' su)).",
        _WATER,
    ],
}
FOOTING = [
    "B' = B - 2 eB and L' = L - 2 eL; r = B'/L' (0 for a strip, 1 for a circle). An eccentric "
    "circle is the rectangle of its lens's area, with L'/B' = √((R + e)/(R - e)). q is the "
    "effective overburden at the base (total when undrained); water weighs 9.81 kN/m³. "
    "Net = gross - q. The safety factor divides the net or the gross ultimate pressure, as chosen.",
]
CHECKS = [
    "Each variable action is present (times its ψ0 where another leads) or absent, and each check "
    "takes its worst case. At the base, M = M + H × its height, U = 9.81 × depth of water × plan "
    "area, V' = V - U and e = |M| / V'.",
    "Bearing: V' (undrained, V) over the safe load, in the long and the short term. Sliding: "
    "F H / (V' tan δ), and F H / (A' su). Overturning: e over a third of its side (0.6 R in a "
    "circle). Flotation: (U + upward actions) / (0.9 × the downward permanent load).",
]
DESIGN = [
    "EN 1997-1: the permanent actions, less U, are all at γG or all at 1, and the variable ones at "
    "γQ. tan φ, tan δ, c and su are divided by their factors. Rd = ultimate gross × A' / γR, "
    "and γRh takes the place of F in sliding. The other checks are unfactored.",
]
SETTLEMENT = [
    "Settlement is at the centre of B' × L' under p = V'/A' - σ'v0, in the worst case. "
    "Elastic: s = 2 p B' (1 - ν²) "
    "/ E × (F1 + F2 (1 - 2ν)/(1 - ν)), with Steinbrenner's F1 and F2 for M = L'/B' and N = 2H/B'; "
    "× 0.93 if rigid.",
    "Consolidation sums, over 20 sublayers with Boussinesq's stress, h/(1 + e0) [Cs log(σp/σ0) + "
    "Cc log(σf/σp)], each part over the range it applies to. The allowable pressure is the lesser "
    "of the safe pressure and the one that reaches the limit.",
]
GROUND = [
    "Each value of a layer is the first that exists of typed, tested (its soil's), correlated (its "
    "SPTs) and estimated (the weakest word before its main soil). Otherwise it is unknown, and the "
    "layer is left out of the check that needs it. The estimates are lower bounds from British "
    "ground. Sand and gravel have c' = 0 unless it is typed.",
]
SPT = [
    "An SPT stands 0.3 m below its logged depth. N60 = N × energy / 60, taking 60 % where no "
    "credible energy is given. In fine or silty sand below water, N above 15 becomes "
    "15 + (N - 15)/2. In a mean, refusals count only where they are most of the values, and no N "
    "counts for more than twice the median.",
    "In clay and silt, su = 3 N60 kPa, at most 150. In sand and gravel, φ' = 27.1 + 0.3 N1 - "
    "0.00054 N1², with N1 = CN N60 up to 60 (Peck, Hanson and Thornburn, as fitted by Wolff). "
    "CN = √(100 / σ'v), at most 2, with 22 kN/m³ for a layer whose weight is not typed.",
]
DOUBTS = [
    "The footing is checked again with the low values of each soil that is in doubt: half its su, "
    "N or E, twice its mv, and its φ' less 4°, or what its log suggests. With no design level, "
    "water is tried at the surface; below a short hole, soft clay. A doubt that takes a check past "
    "110 % is a thing to settle, and any other is a note.",
]
LAYERS = [
    "On layers, the ultimate net pressure is the least of the founding soil's and, for each lower "
    "layer at H below the base, punching, qk + 2 (1 + B'/L') / B' × Σ h (ca + σ'v Ks "
    "tan φ), and a 2:1 "
    "spread, (1 + H/B')(1 + H/L') qk, where qk is that layer's own net capacity. Ks and ca are "
    "Meyerhof and Hanna's (1978); taking the least over many layers is geophi's own rule.",
    "Each layer settles by its own E, and its Cc or mv Δσ h. The sum goes to 5B, and on through "
    "softer layers until Δσ is under 5 % of σ'v0. Sand or gravel with none of those settles by "
    "Burland and Burbidge (EN 1997-2 F.3) if the footing stands on it: s = fs fl q B^0.7 × 1.71 / "
    "N^1.4, and below B^0.75 by 1/E = 1/N - 1/(the mean N). Any other has E = N60 MPa.",
]
SHEET = [
    "From a typed load, q = P (1 - ε) / A0; in a shear box, τ = P / A. w = (wet - dry) "
    "/ (dry - tin); "
    "ρ = mass / volume; ρd = ρ / (1 + w); e = Gs / ρd - 1; S = w Gs / e. After consolidation the "
    "height is H - ΔH and the area (V - ΔV) / (H - ΔH)."
]
