"""The structures of g.NEEDaccess's C interface, on x86-64. A boolean or an enum has 32 bits."""

from ctypes import (
    POINTER,
    Structure,
    c_char,
    c_double,
    c_int32,
    c_size_t,
    c_uint8,
    c_uint16,
    c_uint32,
    c_void_p,
)


class Boolean(c_int32):
    """A field that may hold only 0 or 1, by which a layout can be checked."""


Name = c_char * 32


class Result(Structure):
    _fields_ = (("code", c_uint32), ("text", c_char * 1024))


class Endpoint(Structure):
    _fields_ = (("address", c_char * 16), ("port", c_uint16))


class Device(Structure):
    _fields_ = (("name", Name), ("kind", c_int32))


class DeviceGroup(Structure):
    _fields_ = (("in_use", c_int32), ("count", c_size_t), ("devices", POINTER(Device)))


class ConfigurationHolder(Structure):
    _fields_ = (("device", Device), ("configuration", c_void_p))


class NautilusChannel(Structure):
    _fields_ = (
        ("acquire", Boolean),
        ("sensitivity_uv", c_double),
        ("in_noise_reduction", Boolean),
        ("in_average", Boolean),
        ("band_pass", c_int32),
        ("notch", c_int32),
        ("partner", c_int32),
    )


class NautilusConfiguration(Structure):
    _fields_ = (
        ("slave", Boolean),
        ("input", c_int32),
        ("rate_hz", c_uint32),
        ("block_scans", c_uint32),
        ("noise_reduction", Boolean),
        ("common_average", Boolean),
        ("acceleration", Boolean),
        ("counter", Boolean),
        ("link_quality", Boolean),
        ("battery", Boolean),
        ("trigger", Boolean),
        ("validity", Boolean),
        ("radio_channel", c_uint32),
        ("channels", NautilusChannel * 64),
    )


class UsbampChannel(Structure):
    _fields_ = (("acquire", Boolean), ("partner", c_uint8), ("band_pass", c_int32), ("notch", c_int32))


class UsbampConfiguration(Structure):
    _fields_ = (
        ("rate_hz", c_uint32),
        ("block_scans", c_size_t),
        ("short_cut", Boolean),
        ("counter", Boolean),
        ("trigger", Boolean),
        ("generator", Boolean),
        ("generator_settings", c_int32 * 4),
        ("common_ground", c_int32 * 4),
        ("common_reference", c_int32 * 4),
        ("channels", UsbampChannel * 16),
    )


class HiampChannel(Structure):
    _fields_ = (("acquire", Boolean), ("band_pass", c_int32), ("notch", c_int32), ("partner", c_uint16))


class HiampConfiguration(Structure):
    _fields_ = (
        ("rate_hz", c_uint32),
        ("block_scans", c_uint16),
        ("trigger", Boolean),
        ("hold", Boolean),
        ("counter", Boolean),
        ("generator", Boolean),
        ("generator_hz", c_uint16),
        ("channels", HiampChannel * 256),
    )


def has_sound_booleans(structure: Structure) -> bool:
    """Whether every boolean in it is 0 or 1, those of its channels too."""
    values = [getattr(structure, field[0]) for field in structure._fields_]
    is_sound = all(value.value in (0, 1) for value in values if isinstance(value, Boolean))
    return is_sound and all(map(has_sound_booleans, getattr(structure, "channels", ())))
