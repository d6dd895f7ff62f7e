"""Converts Python lists to arrays. It reads objects, so unlike other kernels it holds the GIL."""

import numpy as np

from cpython.float cimport PyFloat_AS_DOUBLE, PyFloat_AsDouble, PyFloat_CheckExact
from cpython.long cimport PyLong_AsDouble, PyLong_CheckExact


def leading_numbers(list values):
    """The items as floats, up to the first that is no real number.

    ``values`` is only read. The result is a new array of shape (k,), where k counts those leading
    numbers. Unlike NumPy, this takes neither None nor text for a number.
    """
    result = np.empty(len(values))
    cdef double[::1] number = result
    cdef Py_ssize_t done = 0
    try:
        for value in values:
            if done == number.shape[0]:  # An item's __float__ has lengthened the list.
                break
            if PyFloat_CheckExact(value):
                number[done] = PyFloat_AS_DOUBLE(value)
            elif PyLong_CheckExact(value):
                number[done] = PyLong_AsDouble(value)
            else:
                number[done] = PyFloat_AsDouble(value)
            done += 1
    except (TypeError, ValueError, OverflowError):
        pass
    return result[:done]
