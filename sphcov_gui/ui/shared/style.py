"""Builds the Qt palette and style sheet for all widgets, in a light or dark theme.

A label selects a style by its object name: "heading", "quiet", "title", "caption" or "detail". A button selects a style
by its `kind` property: "flat" has no frame, "primary" has the accent colour, "link" looks like a hyperlink, and "tab"
is a tab of the side panel.
"""

from __future__ import annotations

from dataclasses import dataclass

from PyQt6.QtGui import QColor, QPalette

from sphcov_gui.scene.theme import Theme, css, mixed, rgba

_AMBER = rgba("#e08a00")


def mix(theme: Theme, ink: float) -> str:
    """Return the CSS code of a blend of the theme's background colour (`ink` = 0) and text colour (`ink` = 1)."""
    return css(mixed(theme.paper, theme.ink, ink))


@dataclass(frozen=True)
class WidgetColors:
    """The colours of widgets, as hexadecimal codes for the style sheet."""

    paper: str
    window: str
    hover: str
    line: str
    border: str
    disabled: str
    quiet: str
    ink: str
    accent: str
    accent_hover: str
    selected: str
    caution: str
    caution_background: str

    @classmethod
    def of(cls, theme: Theme) -> WidgetColors:
        accent = theme.caps[0]
        return cls(
            paper=mix(theme, 0),
            window=css(mixed(mixed(theme.paper, theme.ink, 0.045), accent, 0.015)),
            hover=mix(theme, 0.11),
            line=mix(theme, 0.14),
            border=mix(theme, 0.26),
            disabled=mix(theme, 0.38),
            quiet=mix(theme, 0.7),
            ink=mix(theme, 1),
            accent=css(accent),
            accent_hover=css(mixed(accent, theme.ink, 0.2)),
            selected=css(mixed(theme.paper, accent, 0.18)),
            caution=css(mixed(_AMBER, theme.ink, 0.36)),
            caution_background=css(mixed(theme.paper, _AMBER, 0.14)),
        )


def palette(theme: Theme) -> QPalette:
    role, colors = QPalette.ColorRole, WidgetColors.of(theme)
    result = QPalette(QColor(colors.window), QColor(colors.window))
    by_role = {
        (role.Base, role.ToolTipBase, role.HighlightedText): colors.paper,
        (role.AlternateBase,): mix(theme, 0.035),
        (role.Text, role.WindowText, role.ButtonText, role.ToolTipText): colors.ink,
        (role.PlaceholderText,): mix(theme, 0.55),
        (role.Highlight, role.Link, role.Accent): colors.accent,
    }
    for roles, color in by_role.items():
        for each in roles:
            result.setColor(each, QColor(color))
    for each in (role.Text, role.WindowText, role.ButtonText):
        result.setColor(QPalette.ColorGroup.Disabled, each, QColor(colors.disabled))
    return result


def style_sheet(theme: Theme, points: float) -> str:
    """Return the Qt style sheet for a theme and a font size in points.

    The sheet refers to images through Qt's search-path prefix "controls", which the caller must register.
    """
    colors = WidgetColors.of(theme)
    return "".join([_text(theme, colors, points), _frames(colors), _buttons(colors, points), _fields(colors)])


def _text(theme: Theme, c: WidgetColors, points: float) -> str:
    return f"""
        #body QWidget {{ font-size: {points}pt; }}
        #body #headline {{ font-size: {1.15 * points}pt; font-weight: bold; padding: 6px 12px; border-radius: 6px;
            color: {c.paper}; background: {mix(theme, 0.6)}; }}
        #body #headline[verdict="uncovered"] {{ background: {css(theme.hole)}; }}
        #body #headline[verdict="covered"] {{ background: {css(theme.good)}; }}
        #body #headline[verdict="touching"], #body #headline[verdict="radius"] {{ background: {c.accent}; }}
        #body #detail, #body #caption {{ font-size: {1.1 * points}pt; }}
        #body #welcome {{ font-size: {1.3 * points}pt; font-weight: bold; }}
        #title, #quiet {{ color: {c.quiet}; }}
        #caution {{ color: {c.caution}; }}
        #heading {{ font-weight: bold; }}
        QToolTip {{ color: {c.ink}; background: {c.paper}; border: 1px solid {c.border}; padding: 4px; }}
    """


def _frames(c: WidgetColors) -> str:
    return f"""
        QMenuBar {{ background: {c.window}; padding-left: 4px; }}
        QMenuBar::item {{ padding: 4px 9px; background: transparent; border-radius: 4px; }}
        QMenuBar::item:selected {{ background: {c.hover}; }}
        #card, #view, #popup {{ background: {c.paper}; border: 1px solid {c.line}; border-radius: 6px; }}
        QScrollArea#card {{ margin-right: 6px; }}
        #popup {{ border-color: {c.border}; border-radius: 0; }}
        #page {{ background: {c.paper}; border: 1px solid {c.line}; border-right: none;
            border-top-left-radius: 6px; border-bottom-left-radius: 6px; }}
        #page QScrollArea, #popup QScrollArea, #card QScrollArea, QScrollArea > QWidget > #plain {{
            border: none; background: transparent; }}
        #notes {{ background: {c.caution_background}; border-radius: 6px; }}
        #divider {{ background: {c.line}; }}
        QSplitter::handle {{ background: transparent; }}
        QDialogButtonBox {{ dialogbuttonbox-buttons-have-icons: 0; }}
        #gallery::item {{ border: 2px solid transparent; border-radius: 8px; padding-top: 4px; color: {c.ink}; }}
        #gallery::item:hover, #gallery::item:selected {{ border-color: {c.accent}; background: transparent; }}
        QStatusBar::item {{ border: none; }}
        QTableView, QTreeView, QListView, QTextEdit, QPlainTextEdit {{ border: 1px solid {c.line}; border-radius: 4px;
            background: {c.paper}; gridline-color: {c.line}; }}
        QHeaderView {{ background: {c.window}; }}
        QHeaderView::section {{ background: {c.window}; color: {c.quiet}; padding: 3px 4px; border: none;
            border-bottom: 1px solid {c.line}; }}
        QTabWidget::pane {{ border: 1px solid {c.line}; top: -1px; }}
        QTabBar::tab {{ padding: 6px 14px; color: {c.quiet}; border-bottom: 2px solid transparent; }}
        QTabBar::tab:selected {{ color: {c.accent}; border-bottom-color: {c.accent}; }}
        QAbstractScrollArea::corner {{ border: none; background: transparent; }}
        QScrollBar {{ background: transparent; }}
        QScrollBar:vertical {{ width: 12px; }}
        QScrollBar:horizontal {{ height: 12px; }}
        QScrollBar::handle {{ background: {c.border}; border-radius: 3px; margin: 3px; }}
        QScrollBar::handle:vertical {{ min-height: 24px; }}
        QScrollBar::handle:horizontal {{ min-width: 24px; }}
        QScrollBar::handle:hover {{ background: {c.disabled}; }}
        QScrollBar::add-line, QScrollBar::sub-line {{ width: 0; height: 0; }}
        QScrollBar::add-page, QScrollBar::sub-page {{ background: transparent; }}
        QProgressBar {{ border: none; border-radius: 3px; background: {c.line}; text-align: center; }}
        QProgressBar::chunk {{ border-radius: 3px; background: {c.accent}; }}
    """


def _buttons(c: WidgetColors, points: float) -> str:
    return f"""
        QToolButton, QPushButton {{ padding: 3px 7px; border: 1px solid {c.border}; border-radius: 5px;
            background: {c.paper}; color: {c.ink}; }}
        QPushButton {{ padding: 5px 16px; }}
        QToolButton[toolButtonStyle="ToolButtonTextBesideIcon"] {{ padding: 3px 0 3px 8px; }}
        QToolButton[kind="flat"], QToolButton[kind="link"], QToolButton#crumb {{ padding: 3px;
            border-color: transparent; background: transparent; }}
        QToolButton[kind="link"], QToolButton#crumb {{ padding: 1px 3px; color: {c.accent}; }}
        #body #view QWidget {{ font-size: {0.9 * points}pt; }}
        #view QToolButton {{ padding: 2px 0; }}
        #view QSlider {{ min-width: 30px; }}
        QToolButton[kind="card"] {{ padding: 0; border-color: {c.line}; border-radius: 8px; }}
        QToolButton:hover, QPushButton:hover, QToolButton#crumb:hover {{ background: {c.hover}; }}
        QToolButton:pressed, QToolButton:checked, QPushButton:pressed, QPushButton:checked {{
            background: {c.selected}; }}
        QToolButton:checked {{ color: {c.accent}; }}
        QToolButton[kind="primary"], QPushButton:default {{ color: {c.paper}; background: {c.accent};
            border-color: {c.accent}; }}
        QToolButton[kind="primary"]:hover, QPushButton:default:hover {{ background: {c.accent_hover}; }}
        QToolButton:focus, QPushButton:focus, QToolButton#crumb:focus {{ border-color: {c.accent}; }}
        QToolButton[kind="primary"]:focus, QPushButton:default:focus {{ border-color: {c.ink}; }}
        QToolButton:disabled, QPushButton:disabled {{ color: {c.disabled}; background: transparent;
            border-color: {c.line}; }}
        QToolButton[kind="flat"]:disabled {{ border-color: transparent; }}
        QToolButton#crumb {{ font-weight: bold; }}
        QToolButton#crumb:disabled {{ color: {c.ink}; }}
        QToolButton::menu-indicator {{ image: none; }}
        QFileDialog #backButton {{ qproperty-icon: url(controls:chevron-left.svg); }}
        QFileDialog #forwardButton {{ qproperty-icon: url(controls:chevron-right.svg); }}
        QFileDialog #toParentButton {{ qproperty-icon: url(controls:chevron-up.svg); }}
        #body QToolButton[kind="tab"] {{ font-size: {0.8 * points}pt; padding: 7px 0 4px 0; color: {c.quiet};
            background: {c.hover}; border: 1px solid {c.line}; border-right: 3px solid {c.line}; border-radius: 0;
            border-top-right-radius: 6px; border-bottom-right-radius: 6px; }}
        #body QToolButton[kind="tab"]:hover, #body QToolButton[kind="tab"]:focus {{ background: {c.selected}; }}
        #body QToolButton[kind="tab"]:checked {{ color: {c.accent}; background: {c.paper};
            border-left-color: {c.paper}; border-right-color: {c.accent}; }}
        QCheckBox::indicator, QRadioButton::indicator {{ width: 14px; height: 14px; background: {c.paper};
            border: 1px solid {c.disabled}; border-radius: 3px; }}
        QCheckBox::indicator:checked {{ background: {c.accent}; border-color: {c.accent};
            image: url(controls:check.svg); }}
        QRadioButton::indicator {{ border-radius: 8px; }}
        QRadioButton::indicator:checked {{ width: 6px; height: 6px; border: 5px solid {c.accent}; }}
        QCheckBox::indicator:disabled, QRadioButton::indicator:disabled {{ border-color: {c.line};
            background: {c.line}; }}
    """


def _fields(c: WidgetColors) -> str:
    return f"""
        QLineEdit, QAbstractSpinBox, QComboBox {{ padding: 3px 5px; border: 1px solid {c.border}; border-radius: 5px;
            background: {c.paper}; color: {c.ink}; }}
        QAbstractItemView QLineEdit, QAbstractItemView QAbstractSpinBox {{ padding: 0; border-radius: 0; }}
        QLineEdit:focus, QAbstractSpinBox:focus, QComboBox:focus {{ border-color: {c.accent}; }}
        QLineEdit:disabled, QAbstractSpinBox:disabled, QComboBox:disabled {{ color: {c.disabled};
            background: transparent; border-color: {c.line}; }}
        QComboBox {{ combobox-popup: 0; }}
        QComboBox::drop-down, QAbstractSpinBox::up-button, QAbstractSpinBox::down-button {{ width: 18px;
            border: none; }}
        QComboBox::down-arrow, QAbstractSpinBox::down-arrow {{ image: url(controls:chevron-down.svg); width: 12px;
            height: 12px; }}
        QAbstractSpinBox::up-arrow {{ image: url(controls:chevron-up.svg); width: 12px; height: 12px; }}
        QSlider:horizontal {{ min-height: 18px; }}
        QSlider::groove:horizontal {{ height: 4px; border-radius: 2px; background: {c.border}; }}
        QSlider::handle:horizontal {{ width: 14px; margin: -5px 0; border-radius: 7px; background: {c.accent}; }}
        QSlider::handle:horizontal:focus {{ background: {c.ink}; }}
        QSlider::handle:horizontal:disabled {{ background: {c.disabled}; }}
    """
