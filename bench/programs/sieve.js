function countPrimes(limit) {
  const composite = new Uint8Array(limit + 1);
  let count = 0;
  for (let n = 2; n <= limit; n++) {
    if (!composite[n]) {
      count++;
      for (let multiple = n * n; multiple <= limit; multiple += n) composite[multiple] = 1;
    }
  }
  return count;
}

let total = 0;
for (let round = 1; round <= Number(process.argv[2]); round++) total += countPrimes(1_000_000 + round);
console.log(String(total));
