"""Serves the current folder: ann/secret may write, anonymous may read. Arguments: [ftp|ftps CERTIFICATE KEY]."""
import logging
import sys

from pyftpdlib import handlers
from pyftpdlib.authorizers import DummyAuthorizer
from pyftpdlib.log import config_logging
from pyftpdlib.servers import FTPServer

if len(sys.argv) > 1:

    class PatientChannel(handlers.TLS_DTPHandler):
        # pyftpdlib hangs up on a handshake that comes before the transfer's command, as libcurl 7.88's does.
        def readable(self):
            return True

    class ImplicitHandler(handlers.TLS_FTPHandler):
        def handle(self):
            self.secure_connection(self.ssl_context)

        def handle_ssl_established(self):
            super().handle()

    handler = ImplicitHandler if sys.argv[1] == "ftps" else handlers.TLS_FTPHandler
    handler.dtp_handler = PatientChannel
    handler.certfile, handler.keyfile = sys.argv[2:]
    handler.tls_control_required = handler.tls_data_required = True
else:
    handler = handlers.FTPHandler
handler.authorizer = DummyAuthorizer()
handler.authorizer.add_user("ann", "secret", ".", perm="elradfmwMT")
handler.authorizer.add_anonymous(".")
handler.auth_failed_timeout = 0.01
handler.on_connect = lambda self: print("connected", flush=True)

config_logging(level=logging.ERROR)
server = FTPServer(("127.0.0.1", 0), handler)
print("port", server.address[1], flush=True)
server.serve_forever()
