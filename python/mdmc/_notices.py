"""What the package tells its caller beside a result."""
from typing import Any


class Notice(UserWarning):
    """What the command line would say on stderr: a change to the input, or a remark on the result.

    Its wording may change, so programs should go by `kind`.
    """

    def __init__(self, *arguments: Any, kind: str = "other") -> None:
        super().__init__(*arguments)
        self.kind = kind


def notice_of(finding: dict[str, Any]) -> Notice:
    return Notice(finding["text"], kind=finding["kind"])
