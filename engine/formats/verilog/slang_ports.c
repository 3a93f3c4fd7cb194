#include "engine/formats/verilog/slang_ports.h"

#include "engine/base/json.h"

static const char *string_in(const json_t *object, const char *key) {
    const char *value = json_string_value(json_object_get(object, key));
    return value ? value : "";
}

/* Among the members of a scope and of the scopes in it. */
static const json_t *symbol_at(const json_t *scope, json_int_t address) {
    const json_t *body = json_object_get(scope, "body"), *found = NULL;
    const json_t *members = json_object_get(body ? body : scope, "members");
    for (size_t i = 0; !found && i < json_array_size(members); i++) {
        const json_t *member = json_array_get(members, i);
        found = json_integer_value(json_object_get(member, "addr")) == address
                    ? member
                    : symbol_at(member, address);
    }
    return found;
}

/* A type with a name is written "ADDRESS NAME". An array of such is left as it is. */
static const char *underlying_type(const json_t *tree, const char *type) {
    const json_t *named;
    while (!strchr(type, '[') && strspn(type, "0123456789") &&
           (named = symbol_at(tree, strtoll(type, NULL, 10))))
        type = string_in(named, json_object_get(named, "target") ? "target" : "baseType");
    return type;
}

static bool is_signed_type(const char *type) {
    static const char *const signed_types[] = {"byte", "shortint", "int", "longint", "integer"};
    for (uint32_t i = 0; i < COUNT_OF(signed_types); i++)
        if (!strcmp(type, signed_types[i]))
            return true;
    const char *sign = strstr(type, " signed");
    return sign && sign < type + strcspn(type, "{[");
}

bool slang_restore_ports(json_t *module, json_t *tree) {
    const json_t *units = json_object_get(tree, "members");
    const json_t *top = json_array_get(units, json_array_size(units) - 1);
    const json_t *members = json_object_get(json_object_get(top, "body"), "members");
    json_t *ports = json_object_get(module, "ports"), *ordered = json_object();
    for (size_t i = 0; i < json_array_size(members); i++) {
        const json_t *member = json_array_get(members, i);
        json_t *declared = json_object_get(ports, string_in(member, "name"));
        if (!declared || strcmp(string_in(member, "kind"), "Port") != 0)
            continue;
        const char *type = underlying_type(tree, string_in(member, "type"));
        json_put(declared, "signed", json_integer(is_signed_type(type)));
        json_put(declared, "vector", json_integer(strchr(type, '[') != NULL));
        json_put(ordered, string_in(member, "name"), json_incref(declared));
    }
    bool is_whole = json_object_size(ordered) == json_object_size(ports);
    json_put(module, "ports", ordered);
    return is_whole;
}
