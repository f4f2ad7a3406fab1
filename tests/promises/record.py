"""usage: record.py COMMAND FOLDER

Has a release's command write the tables that FOLDER/tables.json lists: whole, cut short by a full disk,
and as shards. Run it once, when the release is made.
"""

import json
import os
import pathlib
import resource
import subprocess
import sys


def record(command, words, stem, extension):
    def write(name, *flags, statuses=(0, 3), **settings):
        done = subprocess.run([command, "table", *words, *flags, "-o", name], check=False, **settings)
        assert done.returncode in statuses, name

    write(f"{stem}.{extension}")
    room = os.path.getsize(f"{stem}.{extension}") * 5 // 6
    write(f"{stem}.cut.{extension}", statuses=[2],
          preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)))
    for shard in (1, 2):
        write(f"{stem}.{shard}-of-2.{extension}", f"--shard={shard}/2")


if __name__ == "__main__":
    released = os.path.abspath(sys.argv[1])
    os.chdir(sys.argv[2])
    os.makedirs("tables", exist_ok=True)
    for table, arguments in json.loads(pathlib.Path("tables.json").read_bytes()).items():
        record(released, arguments, f"tables/{table}", "csv")
        record(released, [*arguments, "--json"], f"tables/{table}", "jsonl")
