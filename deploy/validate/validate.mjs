// Checks Kubernetes and KEDA objects on standard input against their schemas: required fields, types and enumerations.
// usage: npm ci && kubectl kustomize OVERLAY | node validate.mjs
import { text } from "node:stream/consumers";
import { parseAllDocuments } from "yaml";

for (const document of parseAllDocuments(await text(process.stdin))) {
  const object = document.toJS();
  const models = object.apiVersion.startsWith("keda.sh/") ? "@kubernetes-models/keda" : "kubernetes-models";
  try {
    const module = await import(`${models}/${object.apiVersion}/${object.kind}`);
    new module[object.kind](object).validate();
  } catch (error) {
    console.error(`${object.kind} ${object.metadata?.name}: ${error.message}`);
    process.exitCode = 1;
  }
}
