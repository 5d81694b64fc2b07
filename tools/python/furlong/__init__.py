"""Exact graph distances from a memory-mapped index. Start with Database."""
from furlong._database import Database
from furlong._errors import (BadInputError, DamagedError, Error, ExistsError, GenerationError, NotFoundError,
                             StorageError, UnsupportedError)
from furlong._native import Graph, Update, version as __version__
from furlong._reading import preview

__all__ = ["BadInputError", "DamagedError", "Database", "Error", "ExistsError", "GenerationError", "Graph",
           "NotFoundError", "StorageError", "UnsupportedError", "Update", "__version__", "preview"]
