"""One measurement: takes a request as JSON and a limit, and prints the figures as JSON."""

import json
import sys
from importlib import import_module

from .clock import Clock

request, clock = json.loads(sys.argv[1]), Clock(float(sys.argv[2]))
module, name = request["tool"].split(".")
tool = getattr(import_module(f".{module}", __package__), name)
figures = tool(clock, request["source"], **request["options"])
print(json.dumps({"seconds": clock.seconds} | figures), flush=True)
