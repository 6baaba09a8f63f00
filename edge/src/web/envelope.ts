/** The failures that the component cannot answer itself, in the library's envelope. */

export function internalError(): Response {
  return Response.json({ code: 500, error: "internal_error" }, { status: 500 });
}

export function serviceUnavailable(): Response {
  const init = { status: 503, headers: { "retry-after": "1" } };
  return Response.json({ code: 503, error: "service_unavailable" }, init);
}
