import sys


def count_primes(limit):
    composite = [False] * (limit + 1)
    count = 0
    for n in range(2, limit + 1):
        if not composite[n]:
            count += 1
            for multiple in range(n * n, limit + 1, n):
                composite[multiple] = True
    return count


print(sum(count_primes(1_000_000 + round) for round in range(1, int(sys.argv[1]) + 1)))
