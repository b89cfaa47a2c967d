import { name, version } from "../package.json";

export default { meta: { name, version, namespace: "exception-hygiene" }, rules: {}, configs: { recommended: {} } };
