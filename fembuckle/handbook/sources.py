"""The five publications."""

from typing import NamedTuple


class Source(NamedTuple):
    key: str
    name: str
    citation: str

    def at(self, place: str) -> str:
        return f"{self.name}, {place}"


WAY = Source(
    "way",
    "Way 1936",
    "S. Way, Stability of rectangular plates under shear and bending forces, IABSE congress report 2, 1936",
)
NACA = Source(
    "naca",
    "NACA TN 1565",
    "B. Budiansky, R. W. Connor and M. Stein, Buckling in shear of continuous flat plates, "
    "NACA TN 1565, 1948",
)
STEEL = Source(
    "steel",
    "Steel handbook",
    "Buckling of Plates, section 2.12 of a steel handbook (by its layout, Blodgett's Design of Welded "
    "Structures), after Bleich and after Priest and Gilligan",
)
TEXTBOOK = Source(
    "textbook",
    "Textbook chapter 6",
    "Buckling of Isotropic Columns and Plates, chapter 6 of a textbook on plates (by its layout, Vinson's)",
)
LECTURE = Source(
    "lecture",
    "Kim's lecture",
    "D. K. Kim, Buckling of Plates, Topic 8 of Theory of Plates and Grillages, Seoul National University",
)
SOURCES = (WAY, NACA, STEEL, TEXTBOOK, LECTURE)


def in_full(place: str) -> str:
    """A place from `Source.at` with the citation for the short name, so that a checker can look it up."""
    source = next((source for source in SOURCES if place.startswith(source.name)), None)
    return f"{source.citation}:{place.removeprefix(source.name + ',')}" if source else place
