"""Code actions, in the form that the client says it understands."""

from typing import Any

from lsprotocol import types
from lsprotocol.converters import get_converter

from dotlog.core.editing.documents import Offer

SHOW, APPLY = "dotlog.showExplanation", "dotlog.applyEdit"
_KIND = types.CodeActionKind.QuickFix
_LONGEST_TITLE = 160


def are_wanted(context: types.CodeActionContext) -> bool:
    return not context.only or any(kind in ("", _KIND) for kind in context.only)


def action(
    offer: Offer, uri: str, capabilities: types.ClientCapabilities
) -> types.CodeAction | types.Command:
    supported = capabilities.text_document and capabilities.text_document.code_action
    title = offer.title
    if len(title) > _LONGEST_TITLE:
        title = f"{title[:_LONGEST_TITLE]}..."
    edit = types.WorkspaceEdit({uri: offer.edits}) if offer.edits else None
    argument = edit or offer.shown
    command = types.Command(title, APPLY if edit else SHOW, arguments=[argument])
    if not edit or not supported or not supported.code_action_literal_support:
        return command
    preferred = offer.is_sure if supported.is_preferred_support else None
    return types.CodeAction(title, _KIND, is_preferred=preferred, edit=edit)


def edit_of(argument: Any) -> types.WorkspaceEdit:
    edit: types.WorkspaceEdit = get_converter().structure(argument, types.WorkspaceEdit)
    return edit
