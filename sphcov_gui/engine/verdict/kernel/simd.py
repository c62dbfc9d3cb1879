"""SIMD operations on a few consecutive items of an array, for use in Numba code.

Numba vectorises only long loops, but the covering test loops over the few coordinates of a point. So these functions
emit LLVM's portable vector instructions directly. Each takes flat arrays and the index of the first item, with no
bounds check. The argument `length` is the number of items, and must be a literal.
"""

from __future__ import annotations

from typing import Any

from llvmlite import ir  # type: ignore[import-untyped]
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

_FAST = ("contract",)
_INT = ir.IntType(32)


class _Vectors:
    """A helper that emits LLVM vector instructions for the body of a Numba intrinsic.

    The intrinsic's first argument gives the length of the vectors.
    """

    def __init__(self, context: Any, builder: Any, signature: Any, args: Any) -> None:
        self.context, self.builder, self.kinds, self.args = context, builder, signature.args, args
        self.length = signature.args[0].literal_value

    def data(self, index: int) -> Any:
        """Emit LLVM code for the address of an array's data.

        The array is argument number `index` of the Numba intrinsic that is being compiled.
        """
        return self.context.make_array(self.kinds[index])(self.context, self.builder, self.args[index]).data

    def integer(self, index: int) -> Any:
        return self.context.cast(self.builder, self.args[index], self.kinds[index], types.intp)

    def address(self, index: int, position: Any = None) -> Any:
        """Emit LLVM code for a pointer to a SIMD vector that starts at item `position` of an array.

        The array is argument number `index` of the Numba intrinsic that is being compiled. By default, argument number
        `index + 1` gives the position.
        """
        first = self.builder.gep(self.data(index), [self.integer(index + 1) if position is None else position])
        item = self.context.get_data_type(self.kinds[index].dtype)
        return self.builder.bitcast(first, ir.VectorType(item, self.length).as_pointer())

    def load(self, index: int, position: Any = None) -> Any:
        return self.builder.load(self.address(index, position), align=4)

    def store(self, vector: Any, index: int) -> None:
        self.builder.store(vector, self.address(index), align=4)

    def repeated(self, value: Any) -> Any:
        empty = ir.Constant(ir.VectorType(value.type, self.length), ir.Undefined)
        return self._picked(self.builder.insert_element(empty, value, _INT(0)), [0] * self.length)

    def folded(self, vector: Any, combine: Any) -> Any:
        """Emit LLVM code that reduces a SIMD vector to one number, by repeatedly applying `combine` to its halves."""
        half = self.length // 2
        while half:
            vector = combine(*(self._picked(vector, list(range(start, start + half))) for start in (0, half)))
            half //= 2
        return self.builder.extract_element(vector, _INT(0))

    def dot(self, a: Any, b: Any) -> Any:
        return self.folded(self.builder.fmul(a, b), self.builder.fadd)

    def greater(self, a: Any, b: Any) -> Any:
        return self.builder.select(self.builder.fcmp_ordered(">", a, b), a, b)

    def bits(self, tests: Any) -> Any:
        packed = self.builder.bitcast(tests, ir.IntType(self.length))
        return self.builder.zext(packed, self.context.get_value_type(types.intp))

    def _picked(self, vector: Any, order: list[int]) -> Any:
        return self.builder.shuffle_vector(vector, vector, ir.Constant(ir.VectorType(_INT, len(order)), order))


_operation = intrinsic(prefer_literal=True)


@_operation
def dot(typing: Any, length: Any, a: Any, i: Any, b: Any, j: Any) -> Any:
    """Return the dot product of the `length` items that start at a[i] and at b[j]."""

    def build(*call: Any) -> Any:
        vectors = _Vectors(*call)
        return vectors.dot(vectors.load(1), vectors.load(3))

    return types.float64(length, a, i, b, j), build


@_operation
def linear_combination(
    typing: Any, length: Any, out: Any, at: Any, a: Any, i: Any, b: Any, j: Any, of_a: Any, of_b: Any
) -> Any:
    """Set `length` items of out[at:] to of_a * a[i:] + of_b * b[j:], and return the sum of their squares."""

    def build(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        vectors = _Vectors(context, builder, signature, args)
        first = builder.fmul(vectors.load(3), vectors.repeated(args[7]), flags=_FAST)
        second = builder.fmul(vectors.load(5), vectors.repeated(args[8]), flags=_FAST)
        mean = builder.fadd(first, second, flags=_FAST)
        vectors.store(mean, 1)
        return vectors.dot(mean, mean)

    return types.float64(length, out, at, a, i, b, j, types.float64, types.float64), build


@_operation
def copy(typing: Any, length: Any, out: Any, at: Any, a: Any, i: Any) -> Any:
    """Copy the `length` items that start at a[i] to out[at:]."""

    def build(*call: Any) -> Any:
        vectors = _Vectors(*call)
        vectors.store(vectors.load(3), 1)
        return vectors.context.get_dummy_value()

    return types.none(length, out, at, a, i), build


@_operation
def equal(typing: Any, length: Any, a: Any, i: Any, value: Any) -> Any:
    """Return a mask of `length` bits, in which bit k is set if the integer a[i + k] equals `value`."""

    def build(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        vectors = _Vectors(context, builder, signature, args)
        wanted = context.cast(builder, args[3], signature.args[3], signature.args[1].dtype)
        return vectors.bits(builder.icmp_unsigned("==", vectors.load(1), vectors.repeated(wanted)))

    return types.intp(length, a, i, value), build


@_operation
def highest(typing: Any, length: Any, planes: Any, start: Any, end: Any, point: Any, d: Any) -> Any:
    """Find the constraint normal · x <= offset that `point`, in R^d, violates most. This is a Numba intrinsic.

    The constraints are in the slice planes[start:end] of a flat array. They are stored in blocks of `length`
    constraints, for SIMD. A block has one row for each coordinate of the normals, and then a row of offsets.

    Returns the greatest normal · point - offset, and the array index of that normal's first coordinate. Numba itself
    supplies `typing`.
    """

    def build(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        vectors = _Vectors(context, builder, signature, args)
        start, end, d = vectors.integer(2), vectors.integer(3), vectors.integer(5)
        row = d.type(vectors.length)
        greatest = cgutils.alloca_once_value(builder, vectors.repeated(ir.DoubleType()(float("-inf"))))
        blocks = cgutils.alloca_once_value(builder, vectors.repeated(start))
        total = cgutils.alloca_once(builder, greatest.type.pointee)
        with cgutils.for_range_slice(builder, start, end, builder.mul(builder.add(d, d.type(1)), row)) as (block, _):
            builder.store(builder.fneg(vectors.load(1, builder.add(block, builder.mul(d, row)))), total)
            with cgutils.for_range(builder, d) as loop:
                x = vectors.repeated(builder.load(builder.gep(vectors.data(4), [loop.index])))
                term = builder.fmul(x, vectors.load(1, builder.add(block, builder.mul(loop.index, row))), flags=_FAST)
                builder.store(builder.fadd(builder.load(total), term, flags=_FAST), total)
            heights, before = builder.load(total), builder.load(greatest)
            better = builder.fcmp_ordered(">", heights, before)
            builder.store(builder.select(better, vectors.repeated(block), builder.load(blocks)), blocks)
            builder.store(vectors.greater(heights, before), greatest)
        height = vectors.folded(builder.load(greatest), vectors.greater)
        winners = vectors.bits(builder.fcmp_unordered(">=", builder.load(greatest), vectors.repeated(height)))
        column = builder.cttz(winners, ir.IntType(1)(0))
        position = builder.add(builder.extract_element(builder.load(blocks), column), column)
        return context.make_tuple(builder, signature.return_type, [height, position])

    return types.Tuple([types.float64, types.intp])(length, planes, start, end, point, d), build


@intrinsic
def lowest_bit(typing: Any, bits: Any) -> Any:
    """Return the position of the lowest set bit of an integer."""

    def build(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.cttz(args[0], ir.IntType(1)(0))

    return types.intp(types.intp), build
