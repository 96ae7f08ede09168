HiGHS_basis_file v2
Valid
# Columns 15
a 1
b 1
c 1
d 1
f 1
g 1
h 1
i 1
j 1
k 1
m 1
up 2
lo 0
fx 2
mi 2
# Rows 13
g_low 0
g_high 2
l_low 0
l_high 2
p_low 0
p_high 2
n_low 0
n_high 2
between 1
less 2
more 0
same 0
slack 1
