# Django REST framework without its stubs.

from typing import Any

from rest_framework.request import Request

@refines("rest_framework.views.APIView")
class APIView:
    request: Request

@refines("rest_framework.permissions.BasePermission")
class BasePermission:
    def has_permission(self, request: Request, view: APIView) -> Any: ...
    def has_object_permission(self, request: Request, view: APIView, obj: Any) -> Any: ...
