"""The causes of a stop that need no traceback."""


class UserError(Exception):
    """Something that the user can put right."""


class ControllerError(Exception):
    """The controller has not done what it was asked."""


class Refusal(ControllerError):
    """The controller answers, but does not set an output."""


class LinkError(ControllerError):
    """The controller does not answer, so the state of its solenoids is unknown."""


class Restart(LinkError):
    """The controller has started afresh, so asking again is not enough."""
