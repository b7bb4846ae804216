"""Answers a request that Kerberos vouches for with the client's name."""
import base64
from http.server import BaseHTTPRequestHandler, HTTPServer

import gssapi


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        scheme, _, token = self.headers.get("Authorization", "").partition(" ")
        name = b""
        if scheme == "Negotiate":
            context = gssapi.SecurityContext(usage="accept")
            context.step(base64.b64decode(token))
            name = bytes(context.initiator_name)
            self.send_response(200)
        else:
            self.send_response(401)
            self.send_header("WWW-Authenticate", "Negotiate")
        self.send_header("Content-Length", str(len(name)))
        self.end_headers()
        self.wfile.write(name)


server = HTTPServer(("127.0.0.1", 0), Handler)
print("port", server.server_port, flush=True)
server.serve_forever()
