"""Reading a PDF back."""

from pypdf import PdfReader


def pages(name):
    return [
        " ".join(page.extract_text().replace("\u200b", "").split())
        for page in PdfReader(name).pages
    ]
