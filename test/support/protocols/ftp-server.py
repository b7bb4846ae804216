"""Serves the current folder: ann/secret may write, anonymous may read. Arguments: [CERTIFICATE KEY]."""
import logging
import sys

from pyftpdlib import handlers
from pyftpdlib.authorizers import DummyAuthorizer
from pyftpdlib.log import config_logging
from pyftpdlib.servers import FTPServer

if len(sys.argv) > 1:
    handler = handlers.TLS_FTPHandler
    handler.certfile, handler.keyfile = sys.argv[1:]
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
