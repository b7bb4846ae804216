import fc from 'fast-check';

// Property tests are repeatable. SUNDRY_TEST_SEED tries other inputs.
fc.configureGlobal({ seed: Number(process.env.SUNDRY_TEST_SEED ?? 1) });
