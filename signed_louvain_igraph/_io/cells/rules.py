"""How the reader guesses: a question has a list of rules, and the first that applies decides.

A rule has a test, an answer and a reason. The test is a function of the question's evidence, an
object that holds what all its rules look at. It changes nothing but the report: some tests leave a
notice or a warning there, and one of DIRECTION takes its column off `ignored_columns`.

To add a guess, write a function that tests the evidence, put it at its place in the list, and give
tests/io/test_rules.py an input that reaches it. A rule may rely on every rule above it having
failed. An option that answers the question comes first, and the last rule always applies.

>>> def _is_even(number): return number % 2 == 0
>>> HALVES = Question(
...     "Can it be halved?",
...     Rule(_is_even, True, "It is even."),
...     Rule(otherwise, False, "It is odd."),
... )
>>> HALVES.decide(4, report := Report())
True
>>> report.decisions
[Decision(question='Can it be halved?', answer='yes', rule='is_even', reason='It is even.')]
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from ..report import Decision, Report

Evidence = TypeVar("Evidence")
Answer = TypeVar("Answer")

# In place of a fixed answer: the answer is what the test returns, unless that is None.
FOUND = object()


class NoNetworkError(ValueError):
    """A refusal of a table that is no matrix and no edge list, and so may hold measurements."""


@dataclass(frozen=True)
class Rule(Generic[Evidence]):
    """If `test` holds, the answer is `answer`. The rule takes its name from `test`."""

    test: Callable[[Evidence], Any]
    answer: Any
    reason: str  # a sentence for the user


@dataclass(frozen=True)
class Refusal(Generic[Evidence]):
    """If `test` holds, no guess is safe, and reading stops with an error that gives the reason."""

    test: Callable[[Evidence], Any]
    error: Callable[[Evidence], ValueError]


def otherwise(evidence: object) -> bool:
    """The test of a last rule, which always applies."""
    return True


def _yes_or_no(evidence: object, answer: object) -> str:
    return "yes" if answer else "no"


class Question(Generic[Evidence, Answer]):
    """Something that the reader must guess. `wording` puts an answer into words for the report."""

    def __init__(
        self,
        text: str,
        *rules: Rule[Evidence] | Refusal[Evidence],
        wording: Callable[[Evidence, Answer], str] = _yes_or_no,
    ) -> None:
        self.text, self.rules, self.wording = text, rules, wording

    def decide(self, evidence: Evidence, report: Report) -> Answer:
        """Return the answer of the first rule that applies, and record the decision.

        A trial reading, which may be thrown away, passes a report of its own.
        """
        for rule in self.rules:
            found = rule.test(evidence)
            if isinstance(rule, Refusal):
                if found:
                    raise rule.error(evidence)
            elif (found is not None) if rule.answer is FOUND else found:
                answer = found if rule.answer is FOUND else rule.answer
                words, name = self.wording(evidence, answer), rule.test.__name__.lstrip("_")
                report.record(Decision(self.text, words, name, rule.reason))
                return answer
        raise AssertionError(f"no rule answers {self.text!r}")
