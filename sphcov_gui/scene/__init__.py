"""From the model to pictures, drawn with PyVista. No Qt. Internal."""
