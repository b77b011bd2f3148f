"""Translating a heading's abbreviations, Spanish, Portuguese, French and German into English."""

import re
import unicodedata

# Each English word or phrase, then what stands for it. Accents are already taken off.
_SAME = {
    "": "de del da do dos das la el le du des der die a au en em na no of at in the "
    "tension tensao esfuerzo contrainte spannung presion pressao pression druck stress pressure "
    "press pres rotura ruptura falla rupture bruch pico pic maxima maximo lectura leitura lecture "
    "gauge gage transducer avg corr corregido corrigida corrigee",
    "horizontal": "horiz hor horz hz horizontale",
    "vertical": "vert ver verticale vertikal",
    "displacement": "displ disp dsp desplazamiento deslocamento deplacement weg verschiebung "
    "movement deflection defl",
    "deformation": "def deform defo deformacion deformacao verformung",
    "strain": "dehnung stauchung strn",
    "axial": "ax axiale axiales",
    "deviator": "dev deviat deviatoric desviador desviadora desviatorio desvio deviateur "
    "deviatorique deviatorische",
    "confining": "conf confin confinante confinamiento confinamento confinement",
    "cell": "camara celda celula cellule zell zellen seiten",
    "pore": "poro poros porepressure poropressao neutra intersticial interstitielle porenwasser "
    "poren",
    "excess": "exc exceso excesso exces",
    "excess pore": "surpression porenwasseruber",
    "back": "contra contre contrapresion contrapressao contrepression gegen backpressure",
    "normal": "norm normale",
    "shear": "shr cortante corte tangencial cisalhante cisalhamento cisaillement tangentielle "
    "scher schub shearing",
    "residual": "res resid residuelle rest",
    "effective": "eff efectiva efectivo efetiva effektive",
    "consolidation": "consol consolidacion adensamento konsolidierung konsolidations",
    "load": "carga charge last",
    "force": "fuerza forca effort kraft",
    "volume": "vol volumen volumetrica volumetrique volumique volumetric",
    "change": "chg cambio variacion variacao variation anderung",
    "depth": "prof profundidad profundidade profondeur tiefe",
    "sample": "muestra amostra echantillon probe",
    "specimen": "probeta especimen eprouvette probekorper cp",
    "test": "ensayo ensaio essai versuch",
    "borehole": "sondeo sondagem furo sondage forage bohrung",
    "soil": "suelo solo sol boden",
    "type": "tipo typ",
    "stage": "etapa estagio palier stufe",
    "diameter": "diam diametro diametre durchmesser",
    "height": "ht altura hauteur hohe",
    "side": "lado cote kantenlange",
    "area": "aire flache",
    "ring": "anillo anel anneau",
    "strength": "resistencia resistance festigkeit",
    "undrained": "undranierte undrainierte undrainiert",
    "friction": "friccion atrito frottement reibungs",
    "angle": "angulo winkel",
    "cohesion": "coesao kohasion",
    "water": "agua eau wasser",
}
_ENGLISH = {word: english for english, words in _SAME.items() for word in words.split()}
_PARTS = {*_ENGLISH, "normal", "axial", "horizontal", "deviator"}


def _compound(word: str) -> list[str] | None:
    """Split a German compound, as Scherspannung into scher and spannung."""
    for cut in range(len(word) - 3, 3, -1):
        head, rest = word[:cut], word[cut:]
        if head in _PARTS and (tail := [rest] if rest in _PARTS else _compound(rest)):
            return [head, *tail]
    return None


def english_words(heading: str) -> list[str]:
    text = unicodedata.normalize("NFKD", re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", heading))
    text = "".join(c for c in text.lower() if not unicodedata.combining(c))
    words = re.findall(r"[^\W_]+'?", re.sub(r"\b[dl]['’]", " ", text))
    parts = (part for w in words for part in ([w] if w in _ENGLISH else _compound(w) or [w]))
    return " ".join(_ENGLISH.get(part, part) for part in parts).split()
