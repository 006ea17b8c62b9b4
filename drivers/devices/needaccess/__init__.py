"""g.tec's g.Nautilus, g.USBamp and g.HIamp, through the g.NEEDaccess library."""
