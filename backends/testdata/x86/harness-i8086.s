# The same as harness-amd64.s, for the low word of each register.
_main:
CODE
	xorw %ax,%ax
	ret

load:	movw $80,%ax
	mulw count
	addw $states,%ax
	movw %ax,%si
	movw $cell,%di
	movw $80,%cx
	rep movsb
	movb overflow,%al
	addb $127,%al
	movb flags,%ah
	sahf
	movw accumulator,%ax
	movw counter,%cx
	movw upper,%dx
	LOADFLOATS
	ret

show:	movw %ax,accumulator
	movw %cx,counter
	movw %dx,upper
	lahf
	movb %ah,flags
	movb $1,overflow
	jo 1f
	movb $0,overflow
1:	STOREFLOATS
	pushw _stdout
	movw $1,%ax; pushw %ax
	movw $80,%ax; pushw %ax
	movw $cell,%ax; pushw %ax
	call _fwrite
	addw $8,%sp
	incw count
	andw $15,count
	ret

	.data
cell:	.space 16
first:	.space 16
second:	.space 16
accumulator: .space 8
counter: .space 8
upper:	.space 8
flags:	.space 1
overflow: .space 7
count:	.word 0
doubles: .word 0x27f
states:
