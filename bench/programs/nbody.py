import sys
from math import sqrt


class Body:
    __slots__ = ("x", "y", "z", "vx", "vy", "vz", "mass")

    def __init__(self, *values):
        self.x, self.y, self.z, self.vx, self.vy, self.vz, self.mass = map(float, values)


def make_system():
    bodies = [Body(0, 0, 0, 0, 0, 0, 40)]
    for n in range(1, 5):
        radius = 5 * n * n
        bodies.append(Body(radius, 0, n / 10, 0, sqrt(40 / radius), 0.01, 0.04 / n))
    return bodies


def advance(bodies, dt):
    for i, a in enumerate(bodies):
        for b in bodies[i + 1 :]:
            dx = a.x - b.x
            dy = a.y - b.y
            dz = a.z - b.z
            squared = dx * dx + dy * dy + dz * dz
            pull = dt / (squared * sqrt(squared))
            a.vx -= dx * b.mass * pull
            a.vy -= dy * b.mass * pull
            a.vz -= dz * b.mass * pull
            b.vx += dx * a.mass * pull
            b.vy += dy * a.mass * pull
            b.vz += dz * a.mass * pull
    for body in bodies:
        body.x += dt * body.vx
        body.y += dt * body.vy
        body.z += dt * body.vz


def main():
    bodies = make_system()
    for _ in range(int(sys.argv[1])):
        advance(bodies, 0.01)
    print(f"{bodies[1].x:.6f}")


main()
