"""What an entry of the catalogue is: a study that takes ``Inputs`` and options, and is loaded on first use."""

import importlib
from collections.abc import Callable
from dataclasses import dataclass
from types import ModuleType
from typing import Generic, Protocol, Self, TypeVar, cast

from analytics.io.dataset import Dataset
from analytics.measurements import Measurements
from analytics.options import StudyOptions
from analytics.result import StudyResult
from analytics.work import Progress, no_progress


class _Revisable(Protocol):
    """The result of a study that has quick options."""

    def revised(self, options: StudyOptions) -> Self: ...


Options = TypeVar("Options", bound=StudyOptions)
Result = TypeVar("Result", bound=StudyResult)
Value = TypeVar("Value")


class Remember(Protocol):
    """Returns the value that is kept under these key parts. If there is none, it calls ``make`` and keeps that."""

    def __call__(self, key_parts: tuple[object, ...], make: Callable[[], Value], /) -> Value: ...


def _remember_nothing(_key_parts: tuple[object, ...], make: Callable[[], Value]) -> Value:
    return make()


@dataclass(frozen=True)
class Inputs:
    """The data that a study is run on.

    Attributes
    ----------
    measurements
        The measurements, flagged and cut to the period.
    dataset
        Everything that the files hold, which includes the reference and the layout.
    remember
        Keeps results for these inputs, so that a study that builds on another does not compute it again.
    """

    measurements: Measurements
    dataset: Dataset
    remember: Remember = _remember_nothing


@dataclass(frozen=True)
class Study(Generic[Options, Result]):
    """One study, whose code is imported only when its options or its result are asked for.

    Attributes
    ----------
    key
        Its name in commands, addresses and cache keys. The module ``workspace.catalogue.KEY`` must define ``OPTIONS``,
        the class of its options, and ``compute(inputs, options, progress)``.
    """

    key: str

    def _module(self) -> ModuleType:
        return importlib.import_module(f"workspace.catalogue.{self.key}")

    @property
    def options(self) -> type[Options]:
        """The class of the study's options."""
        return self._module().OPTIONS

    def compute(self, inputs: Inputs, options: Options, progress: Progress) -> Result:
        """Return the study's result, computed afresh."""
        return self._module().compute(inputs, options, progress)

    def run(self, inputs: Inputs, options: Options, progress: Progress = no_progress) -> Result:
        """Return the study's result. Its slow part is computed only if the inputs do not remember it."""
        slow_options = options.slow_part()
        result = inputs.remember((self.key, slow_options), lambda: self.compute(inputs, slow_options, progress))
        return with_quick_options(result, options)


def with_quick_options(result: Result, options: StudyOptions) -> Result:
    """Return the result for ``options``, given the one that was computed for ``options.slow_part()``."""
    if options == options.slow_part():
        return result
    return cast(Result, cast(_Revisable, result).revised(options))
