"""Slice a feature model: remove features, and keep all that they implied about the others."""

from pysat_zdd import count, eliminate

NAMES = ["Phone", "Screen", "Basic", "HighResolution", "Media", "Camera", "Mp3", "Gps", "Codec"]
phone, screen, basic, high, media, camera, mp3, gps, codec = range(1, len(NAMES) + 1)

model = [[phone], [-phone, screen], [-screen, basic, high], [-basic, -high]]
model += [[-media, camera, mp3], [-camera, media], [-mp3, media]]
model += [[-camera, codec], [-codec, -basic], [-gps, -basic]]

shown = [high, camera, mp3, gps]
sliced = eliminate(model, variables=set(range(1, len(NAMES) + 1)) - set(shown))

for clause in sliced.clauses:
    names = (("not " if x < 0 else "") + NAMES[abs(x) - 1] for x in sorted(clause))
    print(" or ".join(names))
print("configurations of the slice:", count(sliced, project=shown))
