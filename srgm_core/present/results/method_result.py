"""Steps 3 to 7, with each model's reason in words."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, TypeVar

from srgm_core.present.wording.model_reasons import model_reason
from srgm_core.reliability.method.run import MethodRun, ModelRun

Worded = TypeVar("Worded")


def with_words(kind: type[Worded], plain: Any, **changes: Any) -> Worded:
    """A dataclass of the core as its subclass that has the sentences."""
    return kind(**{part.name: getattr(plain, part.name) for part in fields(plain)} | changes)


class ModelResult(ModelRun):
    @property
    def reason(self) -> str:
        """Why the model is in or out, in plain words."""
        return model_reason(self)


@dataclass(frozen=True)
class MethodResult(MethodRun):
    """The outcome of steps 3 to 7. Where `shortage` is set, nothing was fitted."""

    models: Mapping[str, ModelResult] = field(default_factory=dict)

    @classmethod
    def of(cls, run: MethodRun) -> "MethodResult":
        return with_words(cls, run, models={key: with_words(ModelResult, model) for key, model in run.models.items()})
