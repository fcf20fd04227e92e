"""What `scenarios` may use beyond the public names. Users are promised none of it.

Importing this loads OpenCV.
"""

from perception.faces.pictures.dimensions import Scales
from perception.faces.pictures.face import Face
from perception.faces.pictures.gallery import Gallery
from perception.faces.text.engines import MENDS, open_engine
from perception.faces.text.second_opinion import SecondOpinion as Testimony
from perception.finding.detector import find_lines
from perception.geometry import Image
from perception.networks import MEND
from perception.places.mat import GROUND, HEIGHT, MARKER, QUIET, WIDTH, Mat
from perception.sources.pictures import as_frame, pictures_in
from perception.sources.streams import redact

__all__ = [
    "GROUND",
    "HEIGHT",
    "MARKER",
    "MEND",
    "MENDS",
    "QUIET",
    "WIDTH",
    "Face",
    "Gallery",
    "Image",
    "Mat",
    "Scales",
    "Testimony",
    "as_frame",
    "find_lines",
    "open_engine",
    "pictures_in",
    "redact",
]
