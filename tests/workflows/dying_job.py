"""A job that a spawned worker can import."""

import multiprocessing
import os


def square_or_die(number):
    if number == 23 and multiprocessing.parent_process():
        os._exit(1)
    return number**2
