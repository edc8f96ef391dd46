"""Write a trained network as an ONNX graph with 8-bit weights. It mirrors network.py."""

from typing import Any

import numpy as np
from onnx import TensorProto, helper, numpy_helper
from torch import Tensor, nn

from fstsimp.syntax.builtin.features import DISTANCES
from fstsimp.syntax.builtin.network import ARC_SIZE, ROLES, Layer, Network

_FUSED = "com.microsoft"  # onnxruntime's own operators
_INPUTS = {"pieces": 2, "marks": 2, "positions": 1, "first": 1, "last": 1, "ranges": 2}


def to_onnx(network: Network) -> bytes:
    """The graph for one sentence, whose rows of pieces are its windows."""
    graph = _Graph()
    states = _embeddings(graph, network)
    for layer in network.layers:
        states = _layer(graph, layer, states)  # type: ignore[arg-type]
    states = graph.add("Reshape", states, np.array([-1, network.pieces.shape[1]]))
    ends = [graph.add("Gather", states, end) for end in ("first", "last")]
    roles = graph.gelu(graph.linear(network.roles, graph.add("Concat", *ends, axis=1)))
    dependent, head, below, above, tag = graph.split(roles, ROLES)
    return graph.finish(
        arcs=_arcs(graph, network, dependent, head),
        below=below,
        above=above,
        tags=graph.exact_linear(network.tag, tag),
        relation_weights=network.relation.weight,
        relation_bias=network.relation.bias + network.relation_reach,
    )


def _embeddings(graph: "_Graph", network: Network) -> str:
    found = []
    for table, name in ((network.pieces, "pieces"), (network.positions, "positions")):
        whole, scales = _quantised(table)
        rows = graph.add("Cast", graph.add("Gather", whole, name), to=TensorProto.FLOAT)
        found.append(graph.add("Mul", rows, graph.add("Gather", scales[:, None], name)))
    marks = graph.add("Gather", network.marks, "marks")
    return graph.norm(network.norm, graph.add("Add", *found), marks)


def _layer(graph: "_Graph", layer: Layer, states: str) -> str:
    parts = graph.split(graph.linear(layer.attend, states), [layer.mix.in_features] * 3)
    seen = graph.add("MultiHeadAttention", *parts, num_heads=layer.heads, domain=_FUSED)
    states = graph.norm(layer.mix_norm, graph.linear(layer.mix, seen), states)
    wide = graph.gelu(graph.linear(layer.widen, states))
    return graph.norm(layer.norm, graph.linear(layer.narrow, wide), states)


def _arcs(graph: "_Graph", network: Network, dependent: str, head: str) -> str:
    query, reach = graph.split(graph.linear(network.arc, dependent), [ARC_SIZE, DISTANCES])
    head_reach = graph.add("Transpose", graph.exact_linear(network.head_reach, head))
    return graph.add(
        "Sum",
        graph.add("Gemm", query, head, transB=1),
        graph.add("GatherElements", reach, "ranges", axis=1),
        graph.add("GatherElements", head_reach, "ranges", axis=0),
    )


def _quantised(rows: Tensor) -> tuple[np.ndarray, np.ndarray]:
    """Whole numbers from -127 to 127, and a scale for each row."""
    values = rows.detach().numpy()
    scales = np.maximum(np.abs(values).max(1), 1e-8) / np.float32(127)
    return np.round(values / scales[:, None]).astype(np.int8), scales


class _Graph:
    """Collects operators. Each method returns the name of its result."""

    def __init__(self) -> None:
        self._nodes: list[Any] = []
        self._constants: list[Any] = []

    def add(self, operator: str, *inputs: Any, **attributes: Any) -> str:
        return self._add(operator, inputs, 1, **attributes)[0]

    def split(self, values: str, sizes: list[int]) -> list[str]:
        return self._add("Split", [values, np.array(sizes)], len(sizes), axis=-1)

    def linear(self, layer: nn.Linear, values: str) -> str:
        whole, scales = _quantised(layer.weight)
        inputs = values, whole.T, scales, np.zeros(len(scales), np.int8), layer.bias
        return self.add("DynamicQuantizeMatMul", *inputs, domain=_FUSED)

    def exact_linear(self, layer: nn.Linear, values: str) -> str:
        return self.add("Gemm", values, layer.weight, layer.bias, transB=1)

    def gelu(self, values: str) -> str:
        return self.add("Gelu", values, domain=_FUSED)

    def norm(self, layer: nn.LayerNorm, values: str, skipped: str) -> str:
        total = self.add("Add", values, skipped)
        return self.add("LayerNormalization", total, layer.weight, layer.bias, epsilon=layer.eps)

    def finish(self, **outputs: Any) -> bytes:
        for name, value in outputs.items():
            self._nodes.append(helper.make_node("Identity", [self._name(value)], [name]))
        describe = helper.make_tensor_value_info
        graph = helper.make_graph(
            self._nodes,
            "parser",
            [describe(name, TensorProto.INT64, [None] * rank) for name, rank in _INPUTS.items()],
            [describe(name, TensorProto.FLOAT, None) for name in outputs],
            self._constants,
        )
        sets = [helper.make_opsetid("", 17), helper.make_opsetid(_FUSED, 1)]
        return helper.make_model(graph, opset_imports=sets, ir_version=8).SerializeToString()

    def _add(self, operator: str, inputs: Any, count: int, **attributes: Any) -> list[str]:
        outputs = [f"n{len(self._nodes)}.{index}" for index in range(count)]
        names = [self._name(value) for value in inputs]
        self._nodes.append(helper.make_node(operator, names, outputs, **attributes))
        return outputs

    def _name(self, value: str | Tensor | np.ndarray) -> str:
        if isinstance(value, str):
            return value
        array = value.detach().numpy() if isinstance(value, Tensor) else value
        self._constants.append(numpy_helper.from_array(array, f"c{len(self._constants)}"))
        return self._constants[-1].name
