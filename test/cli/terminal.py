"""Runs a command in a pseudo-terminal, and types each reply once its cue has appeared.

Arguments: a JSON list of [cue, reply], then the command. Prints the screen and the exit status as JSON.
"""

import json
import os
import pty
import select
import signal
import sys

PATIENCE_SECONDS = 120

script = json.loads(sys.argv[1])
pid, terminal = pty.fork()
if pid == 0:
    os.execvp(sys.argv[2], sys.argv[2:])

screen, answered = b"", 0
while True:
    if not select.select([terminal], [], [], PATIENCE_SECONDS)[0]:
        os.kill(pid, signal.SIGKILL)
        break
    try:
        chunk = os.read(terminal, 65536)
    except OSError:
        # Linux reports the end of a terminal as an error.
        break
    if not chunk:
        break
    screen += chunk
    if script and script[0][0].encode() in screen[answered:]:
        answered = len(screen)
        os.write(terminal, script.pop(0)[1].encode())

status = os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
print(json.dumps({"screen": screen.decode(), "status": status}))
