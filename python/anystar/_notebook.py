"""The player, inside a notebook's page."""

_HEIGHT = 640


def frame(page: str) -> str:
    """A frame in which the page's scripts run, and can reach nothing of the notebook."""
    import html

    style = f"width: 100%; height: {_HEIGHT}px; border: 0"
    return f'<iframe title="anystar" sandbox="allow-scripts" style="{style}" srcdoc="{html.escape(page)}"></iframe>'
