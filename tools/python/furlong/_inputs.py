"""Graphs in memory, as builders. NetworkX and SciPy are known by their methods, so neither is needed."""
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from furlong._errors import BadInputError
from furlong._native import Builder


def from_networkx(graph: Any, weight: str | None) -> Builder:
    builder = Builder(graph.is_directed())
    for position, (node, attributes) in enumerate(graph.nodes(data=True)):
        if builder.add_vertex(str(node)) != position:
            raise BadInputError(f"two nodes would both be named {str(node)!r}")
        for key, value in attributes.items():
            builder.set_vertex_property(position, str(key), str(value))
    for source, target, attributes in graph.edges(data=True):
        edge = builder.add_edge(str(source), str(target), attributes.get(weight, 1))
        for key, value in attributes.items():
            if key != weight:
                builder.set_edge_property(edge, str(key), str(value))
    return builder


def from_sparse(matrix: Any, directed: bool) -> Builder:
    if matrix.shape[0] != matrix.shape[1]:
        raise BadInputError(f"the matrix must be square, not {matrix.shape}")
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    rows, columns, lengths = entries.row, entries.col, entries.data
    if not directed:  # an entry and its mirror image are one edge, of the lesser length
        low, high = np.minimum(rows, columns), np.maximum(rows, columns)
        order = np.lexsort((lengths, high, low))
        first = order[(np.diff(low[order], prepend=-1) != 0) | (np.diff(high[order], prepend=-1) != 0)]
        rows, columns, lengths = low[first], high[first], lengths[first]
    return from_arrays(rows, columns, lengths, directed, matrix.shape[0])


def numbers_of(ends: ArrayLike) -> NDArray[np.int64]:
    array = np.asarray(ends)
    if array.ndim != 1 or (array.size > 0 and (array.dtype.kind not in "iu" or array.min() < 0)):
        raise BadInputError("sources and targets must be flat arrays of whole numbers from 0")
    return array.astype(np.int64, copy=False)


def from_arrays(sources: ArrayLike, targets: ArrayLike, lengths: ArrayLike | None, directed: bool,
                vertices: int | None) -> Builder:
    ends = numbers_of(sources), numbers_of(targets)
    values = np.ones(len(ends[0]), np.int64) if lengths is None else np.asarray(lengths)
    builder = Builder(directed)
    builder.add_numbered_vertices(1 + max(int(end.max(initial=-1)) for end in ends) if vertices is None else vertices)
    if values.dtype.kind not in "biuf":
        raise BadInputError(f"lengths must be real numbers, not {values.dtype}")
    if np.can_cast(values.dtype, np.int64):
        builder.add_whole_edges(*ends, values.astype(np.int64, copy=False))
    else:  # a narrow float goes by its text, so that 0.1 stays one tenth
        builder.add_decimal_edges(*ends, (values.astype(str) if values.itemsize < 8 else values).astype(np.float64))
    return builder
