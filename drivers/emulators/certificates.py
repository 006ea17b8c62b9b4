"""A throwaway root certificate, shaped like Emotiv's, and one for localhost that it has signed."""

import ssl
from datetime import UTC, datetime, timedelta
from ipaddress import ip_address
from pathlib import Path

from .emulator import LOOPBACK


def make_server_tls(folder: Path) -> tuple[ssl.SSLContext, Path]:
    """The server's context, and the root's file. Like Emotiv's, the root has no key-usage extension."""
    from cryptography import x509
    from cryptography.hazmat.primitives import hashes, serialization
    from cryptography.hazmat.primitives.asymmetric import ec

    root_key, server_key = (ec.generate_private_key(ec.SECP256R1()) for _ in range(2))
    root_name = x509.Name.from_rfc4514_string("CN=Mindspell emulator root")
    now = datetime.now(UTC)

    def signed(name: x509.Name, key: ec.EllipticCurvePrivateKey, extension: x509.ExtensionType) -> bytes:
        builder = x509.CertificateBuilder(
            root_name,
            name,
            key.public_key(),
            x509.random_serial_number(),
            now - timedelta(1),
            now + timedelta(30),
        )
        certificate = builder.add_extension(extension, critical=False).sign(root_key, hashes.SHA256())
        return certificate.public_bytes(serialization.Encoding.PEM)

    root = folder / "root.pem"
    server = folder / "server.pem"
    root.write_bytes(signed(root_name, root_key, x509.BasicConstraints(ca=True, path_length=0)))
    hosts = x509.SubjectAlternativeName([x509.DNSName("localhost"), x509.IPAddress(ip_address(LOOPBACK))])
    server.write_bytes(
        signed(x509.Name.from_rfc4514_string("CN=localhost"), server_key, hosts)
        + server_key.private_bytes(
            serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
        )
    )
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(server)
    return context, root
