"""Results as JSON, in which a message is its English text."""

import msgspec


def _plain(scalar: object) -> object:
    """A message as its English, and a numpy scalar as the Python number."""
    if isinstance(scalar, str):
        return str(scalar)
    return scalar.item()  # type: ignore[attr-defined]


encode = msgspec.json.Encoder(enc_hook=_plain).encode
