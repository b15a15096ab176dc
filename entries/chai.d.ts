/** For `chai.use`: puts the engine behind Chai's deep assertions. */
declare function nativeDeepEqual(chai: object): void;

export = nativeDeepEqual;
