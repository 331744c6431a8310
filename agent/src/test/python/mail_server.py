"""mail_server.py PORT: an SMTP server on loopback that wants STARTTLS with mail.pem, and the login ops:sesame. It prints each mail."""
import email.policy
import ssl
import sys
import threading

from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult


class Printer:
    async def handle_DATA(self, server, session, envelope):
        mail = email.message_from_bytes(envelope.content, policy=email.policy.default)
        print("to", *envelope.rcpt_tos, mail["subject"], mail.get_content(), flush=True)
        return "250 OK"


def login(server, session, envelope, mechanism, given):
    return AuthResult(success=(given.login, given.password) == (b"ops", b"sesame"), handled=False)


tls = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
tls.load_cert_chain("mail.pem", "mail.key")
Controller(Printer(), "127.0.0.1", int(sys.argv[1]), tls_context=tls, require_starttls=True, auth_required=True, authenticator=login).start()
print("ready", flush=True)
threading.Event().wait()
