const project = (file, options) => ({
  testMatch: [`<rootDir>/${file}`],
  transform: {},
  ...options,
});

module.exports = {
  projects: [
    project('behaviour.jest.js', { setupFilesAfterEnv: ['native-deep-equal/jest'] }),
    project('differential.jest.js'),
  ],
};
