const element = document.getElementById("api");

SwaggerUIBundle({
  domNode: element,
  url: new URL(element.dataset.document, location.href).href,
  deepLinking: true,
  tryItOutEnabled: true,
  validatorUrl: null,
});
