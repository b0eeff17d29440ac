"""What one browser tab has open, and the actions that it has asked for. No Streamlit here."""

from collections import deque
from collections.abc import Callable

from tlcore.model.errors import InputError
from tlcore.storage.database import StoreError
from tlcore.ui.desk import Desk
from tlcore.ui.upload.attempt import Attempt
from tlcore.ui.workspace import Workspace


class Tab:
    def __init__(self, desk: Desk) -> None:
        self.desk = desk
        self.workspace = desk.last_used()
        self.upload: Attempt | None = None  # until it is set up as a part, or updates one
        self.pending: deque[tuple[Workspace, Callable[[], object]]] = deque()
        self.errors: tuple[str, ...] = ()  # these two stay on the page until the next action
        self.warning = ""
        self.notes: list[str] = []
        self._mark_seen()

    def show(self, workspace: Workspace) -> None:
        if workspace is not self.workspace:
            self.workspace.stop_jobs()
        self.workspace, self.upload = workspace, None
        self._mark_seen()

    def catch_up(self) -> None:
        """Take in what other tabs and servers have done, and then do what this one has asked for."""
        if self.desk.load_fault and not (self.pending or self.upload):
            saved_work = self.desk.last_used()
            if self.workspace.is_sample:
                self.show(saved_work)
        workspace = self.workspace
        for each in {workspace, *self.desk.unsaved()}:
            each.sync()
        before_actions = workspace.edits
        if self.pending:
            self.errors, self.warning = (), ""
        while self.pending:
            self._apply(*self.pending.popleft())
        if workspace is self.workspace:
            self._tell_of_others(before_actions)
        self._mark_seen()

    def _mark_seen(self) -> None:
        self._seen_part, self._seen_edits = self.workspace.part, self.workspace.edits

    def _apply(self, drawn_for: Workspace, action: Callable[[], object]) -> None:
        if drawn_for is not self.workspace:  # the second half of a double click, on a part that has closed
            return
        try:
            with drawn_for.lock:
                action()
        except InputError as error:
            self.errors += error.messages
        except StoreError as error:
            self.errors += (str(error),)

    def _tell_of_others(self, before_actions: int) -> None:
        if self.workspace.part != self._seen_part:
            self.warning = (
                "The same part was changed in another window too. Both versions are in your list of parts."
            )
        elif self._seen_edits != before_actions != self.workspace.edits:
            self.warning = (
                "This part had been changed in another window, and your change was made on top of that. "
                "Please check it. Undo and Redo go through the changes of both windows."
            )
        elif self._seen_edits != before_actions:
            self.notes.append("This part was changed in another window. You now see those changes.")
