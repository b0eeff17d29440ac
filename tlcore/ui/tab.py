"""What one browser tab has open, and the actions that it has asked for. No Streamlit here."""

from collections import deque
from collections.abc import Callable

from tlcore.model.errors import InputError
from tlcore.storage.database import StoreError
from tlcore.storage.places import new_key
from tlcore.ui.desk import Desk
from tlcore.ui.upload.attempt import Attempt
from tlcore.ui.workspace import Workspace


class Tab:
    def __init__(self, desk: Desk) -> None:
        self.desk = desk
        self.workspace = desk.last_used()
        self.upload: Attempt | None = None  # until it is set up as a part, or updates one
        self.pending: deque[tuple[Workspace, Callable[[], object]]] = deque()
        self.errors: tuple[str, ...] = ()  # these three stay on the page until the next action
        self.warning = ""
        self.report = ""
        self.names = [new_key()[:8]]  # its own, then those of the tabs that it stands in for
        self.is_deleted = False  # its part, in another window
        self.notes: list[str] = []
        self._mark_seen()

    def show(self, workspace: Workspace) -> None:
        if workspace is not self.workspace:
            self.workspace.stop_jobs()
        self.workspace, self.upload = workspace, None
        self._mark_seen()

    def return_to(self, address: str) -> None:
        """After a refresh or a restart. The part that it showed meanwhile may be another tab's, with jobs."""
        try:
            self.workspace = self.desk.find(address)
        except StoreError as error:
            if not self.desk.load_fault and str(error) not in self.errors:
                self.errors += (str(error),)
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
        was_deleted = bool(self.pending) and self.desk.is_deleted(workspace.part)
        if self.pending:
            self.errors, self.warning, self.report = (), "", ""
        while self.pending:
            self._apply(*self.pending.popleft())
        self.is_deleted = self.desk.is_deleted(self.workspace.part)
        if workspace is self.workspace:
            self._tell_of_others(before_actions)
            if was_deleted and not self.is_deleted and workspace.edits != before_actions:
                self.warning = (
                    "This part had been deleted in another window. Your change has brought it back."
                )
            if workspace.save_fault:  # the desk may have let go of it
                self.desk.use(workspace)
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
