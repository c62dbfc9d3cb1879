"""A runner that holds jobs back, as a busy window does, so that tests can send commands while work is pending."""

from sphcov_gui.engine import Cancelled, Monitor
from sphcov_gui.model.jobs import InlineRunner


class HeldRunner(InlineRunner):
    def __init__(self):
        super().__init__()
        self.held = {}

    def submit(self, channel, job, done, failed=None):
        self.held.pop(channel, None)
        self.held[channel] = job, done, failed

    def drop(self, channel):
        self.held.pop(channel, None)

    def release(self, channel):
        """Run the job that waits on this channel, and deliver its result."""
        InlineRunner(Monitor()).submit(channel, *self.held.pop(channel))

    def cancel(self, channel):
        if failed := self.held.pop(channel)[2]:
            failed(Cancelled())

    def finish(self):
        while self.held:
            self.release(next(iter(self.held)))
