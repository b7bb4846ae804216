function countPrimes(limit) {
  const composite = new Array(limit + 1).fill(false);
  let count = 0;
  for (let n = 2; n <= limit; n++) {
    if (!composite[n]) {
      count++;
      for (let multiple = n * n; multiple <= limit; multiple += n) composite[multiple] = true;
    }
  }
  return count;
}

let total = 0;
for (let round = 1; round <= Number(process.argv[2]); round++) total += countPrimes(1_000_000 + round);
console.log(String(total));
