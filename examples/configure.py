"""Configure a feature model: what is always or never in, what a choice implies, and a sample."""

from pysat_zdd import ModelSet

NAMES = ["Phone", "Calls", "Gps", "Screen", "Basic", "Colour", "Sharp", "Camera", "Music", "Dial"]
PHONE, CALLS, GPS, SCREEN, BASIC, COLOUR, SHARP, CAMERA, MUSIC, DIAL = range(1, len(NAMES) + 1)

clauses = [[PHONE], [-PHONE, CALLS], [-PHONE, SCREEN], [-SCREEN, BASIC, COLOUR, SHARP]]
clauses += [[-BASIC, -COLOUR], [-BASIC, -SHARP], [-COLOUR, -SHARP]]
clauses += [[-CAMERA, SHARP], [-GPS, -BASIC], [-DIAL, BASIC], [-DIAL, GPS]]
models = ModelSet(clauses)


def with_share(share: int, chosen: list[int]) -> list[str]:
    return [NAMES[v - 1] for v, it in models.marginals(chosen).items() if it == share]


core, dead = with_share(1, []), with_share(0, [])
print(f"{models.count()} products; core: {core}; dead: {dead}")
for verb, share, known in ("needs", 1, [*core, "Camera"]), ("rules out", 0, dead):
    print(f"Camera {verb}", [it for it in with_share(share, [CAMERA]) if it not in known])
for model in models.sample(3, seed=1):
    print("sample:", *(NAMES[x - 1] for x in model if x > 0))
