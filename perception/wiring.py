"""What `scenarios` may use beyond the public names. Users are promised none of it.

Importing this loads OpenCV.
"""

from perception import selftest
from perception.faces.pictures.dimensions import Scales
from perception.faces.pictures.face import Face
from perception.faces.pictures.gallery import Gallery
from perception.faces.text.transcript import PICTURE
from perception.geometry import Image
from perception.places.assigning import CLEAR_LEAD
from perception.places.centred import place_around_centre
from perception.places.mat import Mat
from perception.recognising.showing import Shown, find_shown, picture_of
from perception.sources.pictures import as_frame, pictures_in
from perception.sources.streams import redact
from perception.watching.laying import Laying
from perception.watching.settling import Layout

__all__ = [
    "CLEAR_LEAD",
    "PICTURE",
    "Face",
    "Gallery",
    "Image",
    "Laying",
    "Layout",
    "Mat",
    "Scales",
    "Shown",
    "as_frame",
    "find_shown",
    "picture_of",
    "pictures_in",
    "place_around_centre",
    "redact",
    "selftest",
]
