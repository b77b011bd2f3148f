"""Published worked examples: inputs in SI, the ultimate gross pressure in kPa, and the source."""


def _footing(method, shape, width, depth, weight, **more):
    keys = {"width_m": width, "depth_m": depth, "unit_weight_kn_m3": weight}
    return {"method": method, "shape": shape, **keys, **more}


FOOTINGS = {
    "Das, Principles of Foundation Engineering, example 3.1": (
        _footing("terzaghi", "square", 1.524, 0.9144, 18.06506, c_kpa=15.32168, phi_deg=20),
        515.3,
    ),
    "Das, Principles of Geotechnical Engineering, example 16.3": (
        _footing(
            "meyerhof",
            "square",
            1.2,
            1,
            16,
            phi_deg=32,
            saturated_unit_weight_kn_m3=19.5,
            water_depth_m=0.5,
        ),
        649.2,
    ),
    "Das, Principles of Foundation Engineering, example 3.4": (
        _footing("vesic", "strip", 1.8288, 1.2192, 17.27962, phi_deg=35, eccentricity_b_m=0.1524),
        1453.1,
    ),
    "FHWA NHI-06-089, example 8-1": (
        _footing(
            "vesic",
            "strip",
            1.8288,
            1.524,
            19.63593,
            c_kpa=23.94013,
            phi_deg=20,
            depth_factors=False,
        ),
        642.8,
    ),
    "USACE EM 1110-1-1905 (2025), example B-1": (
        _footing("meyerhof", "square", 2.1336, 0.6096, 18.8505, su_kpa=23.94013),
        168.1,
    ),
    "USACE EM 1110-1-1905 (2025), example B-1, no depth factors": (
        _footing("en1997", "square", 2.1336, 0.6096, 18.8505, su_kpa=23.94013),
        159.0,
    ),
    "UFC 3-220-20, example B-1.6": (
        _footing(
            "meyerhof",
            "strip",
            2.8956,
            0.9144,
            21.99224,
            phi_deg=37,
            depth_factors=False,
            vertical_kn=307.49356,
            horizontal_b_kn=99.16558,
            eccentricity_b_m=0.35732,
        ),
        895.3,
    ),
    "A public Annex D calculation sheet": (
        _footing(
            "en1997",
            "rectangle",
            1,
            0.75,
            10,
            length_m=6,
            phi_deg=30,
            vertical_kn=200,
            horizontal_b_kn=60,
            horizontal_l_kn=30,
            eccentricity_b_m=0.15,
            eccentricity_l_m=0.44,
        ),
        95,
    ),
    "The result of geofound 1.1.4": (
        _footing("hansen", "square", 2, 2, 17, c_kpa=20, phi_deg=15),
        648,
    ),
}
