const project = (name, options) => ({
  test: { name, include: [`${name}.vitest.mjs`], ...options },
});

export default {
  test: {
    projects: [
      project('behaviour', { setupFiles: ['native-deep-equal/vitest'] }),
      project('differential'),
      project('plugin'),
    ],
  },
};
