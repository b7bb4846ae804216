export default [
  {
    line: 'time merge <(echo 2024-03-10T12:00Z new) -o out/old',
    toStdout: 'time merge <(yes 2024-03-10T12:00Z new)',
    quick: true,
  },
];
