-- The units that convert, by their names in lower case with no spaces or full stops. A gallon or a ton is left out, as
-- its size depends on the country.
-- One row per name.
select
    known.measure,
    cast(known.size as double) as size,
    unnest(string_split(known.names, ' ')) as name
from (
    values
    ('count', '1', 'pc pcs pce piece pieces ea each unit units unit(s) no nos st stk stück шт'),
    ('count', '12', 'dozen dozens doz dz'),
    ('mass', '0.001', 'mg milligram milligrams'),
    ('mass', '1', 'g gr gram grams gramm г'),
    ('mass', '1000', 'kg kgs kilo kilogram kilograms кг'),
    ('mass', '1000000', 't tonne tonnes'),
    ('mass', '28.349523125', 'oz ounce ounces'),
    ('mass', '453.59237', 'lb lbs pound pounds'),
    ('length', '1', 'mm millimetre millimetres millimeter millimeters мм'),
    ('length', '10', 'cm centimetre centimetres centimeter centimeters см'),
    ('length', '100', 'dm'),
    ('length', '1000', 'm mtr metre metres meter meters м'),
    ('length', '1000000', 'km'),
    ('length', '25.4', 'in inch inches'),
    ('length', '304.8', 'ft foot feet'),
    ('length', '914.4', 'yd yard yards'),
    ('area', '1', 'mm2 mm²'),
    ('area', '100', 'cm2 cm²'),
    ('area', '10000', 'dm2 dm²'),
    ('area', '1000000', 'm2 m² sqm qm squaremetre squaremeter'),
    ('area', '645.16', 'in2 in² sqin'),
    ('area', '92903.04', 'ft2 ft² sqft squarefoot'),
    ('area', '836127.36', 'yd2 yd² sqyd'),
    ('volume', '1', 'ml cc cm3 cm³ millilitre millilitres milliliter milliliters мл'),
    ('volume', '10', 'cl'),
    ('volume', '100', 'dl'),
    ('volume', '1000', 'l ltr litre litres liter liters dm3 dm³ л'),
    ('volume', '100000', 'hl'),
    ('volume', '1000000', 'm3 m³ cbm cubicmetre cubicmeter'),
    ('volume', '16.387064', 'in3 in³'),
    ('volume', '28316.846592', 'ft3 ft³ cuft')
) as known (measure, size, names)
