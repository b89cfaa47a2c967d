// The peer: an ordinary jscodeshift transform that only finds try statements.
module.exports = (file, api) => {
  const j = api.jscodeshift.withParser(file.path.endsWith(".ts") ? "ts" : "babel");
  api.stats("try", j(file.source).find(j.TryStatement).size());
};
