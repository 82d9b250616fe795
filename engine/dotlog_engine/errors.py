"""What the engine raises."""


class EngineError(Exception):
    """The engine itself failed."""


class HostUnavailable(EngineError):
    """A host cannot be loaded on this machine."""


class RuleError(EngineError):
    """A rule file leaves the portable subset."""

    def __init__(self, message: str, file: str, line: int) -> None:
        super().__init__(f"{file}:{line}: {message}")
        self.message = message
        self.file = file
        self.line = line


class OutOfBudget(Exception):
    """A run was stopped. `resource` is "time", "steps", "patience" or "memory"."""

    def __init__(self, resource: str) -> None:
        super().__init__(resource)
        self.resource = resource
