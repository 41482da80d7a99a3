"""Small drawings inside HTML. `st.html` drops an inline SVG, but shows one that is an image's source."""

from base64 import b64encode
from collections.abc import Iterable
from html import escape

INK = "#3d4a57"


def image(body: str, width: float, height: float, about: str = "", stretches: bool = False) -> str:
    """Return an image of this size; or, if it `stretches`, of whatever size its style gives it."""
    size = 'preserveAspectRatio="none"' if stretches else f'width="{width}" height="{height}"'
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" {size}>{body}</svg>'
    return f'<img alt="{escape(about)}" src="data:image/svg+xml;base64,{b64encode(svg.encode()).decode()}">'


def polygon(points: Iterable[tuple[float, float]], colour: str) -> str:
    """Return an outlined shape in the tint that pieces have. Its line stays thin, however the image is stretched."""
    corners = " ".join(f"{x:.2f},{y:.2f}" for x, y in points)
    tint = "".join(f"{round(255 - 0.45 * (255 - part)):02x}" for part in bytes.fromhex(colour.lstrip("#")))
    return f'<polygon points="{corners}" fill="#{tint}" stroke="{INK}" vector-effect="non-scaling-stroke"/>'
